package tfm.wire.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SourceMappingTest {
    private static final SourceMapping MICROSECONDS = new SourceMapping(
            "s", Map.of("time", "after.ts", "element", "$key", "value", "after.ts"), Duration.ofNanos(1000));

    @ParameterizedTest
    @CsvSource({"1710324000, s", "1710324000000, ms", "1710324000000000000, ns"})
    void aTimeInAnotherUnitNamesItsFieldAndTheUnitToSet(long time, String unit) {
        assertThatThrownBy(() -> read(time))
                .hasMessageStartingWith("'after.ts' is " + time)
                .hasMessageEndingWith("set source.timeUnit to " + unit);
    }

    @Test
    void aTimeInTheStatedUnitBecomesMilliseconds() {
        assertThat(read(1_710_324_000_000_000L).time()).isEqualTo("1710324000000");
    }

    private static Incoming read(long time) {
        return MICROSECONDS
                .items(JsonNodeFactory.instance.objectNode().put("after.ts", time), "a")
                .get(0)
                .read(id -> true, 1);
    }
}
