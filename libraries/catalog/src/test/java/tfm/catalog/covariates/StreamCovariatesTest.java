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
    void pastTheLimitTheOldestValuesGoAndPlannedWorksStay() {
        StreamCovariates all = new StreamCovariates(SignalStream.of(
                StreamDefinition.parse(
                        "{name: s, domain: {grid: [2, 2]}, period: 1s, forecast: {}, covariates: [rain, works]}"),
                new Grid(2, 2, false, false).domain(0, true)));
        all.add(new CheckedCovariates(null, Instant.ofEpochSecond(9_000_000), Map.of("works", 1f), null));
        for (int second = 0; second < 2_000_000; second++) {
            all.add(new CheckedCovariates(null, Instant.ofEpochSecond(second), Map.of("rain", 1f), null));
        }
        assertThat(all.of("a").timelines("works", null).get(0).times()).containsExactly(9_000_000_000L);
        assertThat(all.of("a").timelines("rain", null).get(0).times()[0]).isBetween(499_000_000L, 501_000_000L);
    }
}
