package tfm.io.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static tfm.io.Refusals.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tfm.core.definition.Assumption;
import tfm.core.definition.DomainSettings;
import tfm.core.definition.StreamDefinition;

class InferenceTest {
    @TempDir
    Path folder;

    @Test
    void wholeNumbersFromZeroAreCounts() throws IOException {
        Random random = new Random(1);
        Path stops = table("a,b,c,d,e", 200, row -> cells(random.ints(5, 0, 9)));

        assertThat(Drafted.of(folder, stops).definition().assume()).isEqualTo(Assumption.COUNTS);
    }

    @Test
    void timesGiveThePeriodAndCountsKeepTheirZeros() throws IOException {
        Random random = new Random(2);
        Path frames = table(
                "time,null,a: b,#3,*",
                100,
                row -> Instant.EPOCH.plusSeconds(900L * row + random.nextInt(20)) + "," + cells(random.ints(4, 0, 4)));

        StreamDefinition definition = Drafted.of(
                        folder, frames, "--edges=" + write("d.csv", "0,1,3,6\n1,0,2,5\n3,2,0,3\n6,5,3,0"))
                .definition();

        assertThat(definition.period()).isEqualTo(Duration.ofMinutes(15));
        assertThat(definition.missingValues()).isEmpty();
        assertThat(definition.domain().ids()).containsExactly("null", "a: b", "#3", "*");
        assertThat(definition.domain().weights()).isEqualTo(DomainSettings.Weights.DISTANCE);
        assertRefused(() -> Drafted.of(folder, frames, "--edges=" + write("e.csv", "x,y\ny,z")), "e.csv");
    }

    @Test
    void idsThatDifferOnlyInCaseAreNamed() throws IOException {
        Path frames = write(
                "f.csv",
                "date,id,value\n2024-03-13,Nord,1\n2024-03-13,West,2\n2024-03-14,NORD,3\n2024-03-14,West,5\n2024-03-15,West,4");

        assertThat(Drafted.of(folder, frames).notes()).contains("'NORD' differs from another only in letter case");
    }

    private static String cells(IntStream numbers) {
        return numbers.mapToObj(Integer::toString).collect(Collectors.joining(","));
    }

    private Path table(String header, int rows, IntFunction<String> row) throws IOException {
        return write(
                "f.csv", IntStream.range(0, rows).mapToObj(row).collect(Collectors.joining("\n", header + "\n", "\n")));
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }
}
