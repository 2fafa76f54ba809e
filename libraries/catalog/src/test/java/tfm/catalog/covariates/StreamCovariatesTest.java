package tfm.catalog.covariates;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Grid;
import tfm.core.stream.SignalStream;

class StreamCovariatesTest {
    @Test
    void pastTheLimitTheFarFutureGoesAndThePresentStaysWithWhatStillHolds() {
        StreamCovariates all = new StreamCovariates(SignalStream.of(
                StreamDefinition.parse(
                        "{name: s, domain: {grid: [2, 2]}, period: 1s, forecast: {}, covariates: [rain, works]}"),
                new Grid(2, 2, false, false).domain(0, true)));
        Instant now = Instant.ofEpochSecond(5_000_000);
        all.add(new CheckedCovariates(null, Instant.EPOCH, Map.of("works", 1f), null), now);
        for (int second = 0; second < 2_000_000; second++) {
            all.add(new CheckedCovariates(null, now.plusSeconds(second), Map.of("rain", 1f), null), now);
        }

        long[] rain = all.of("a").timelines("rain", null).get(0).times();
        assertThat(rain[0]).isEqualTo(now.toEpochMilli());
        assertThat(rain).hasSizeBetween(1_490_000, 1_510_000);
        assertThat(all.of("a").timelines("works", null).get(0).times()).containsExactly(0);
    }
}
