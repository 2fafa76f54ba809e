package tfm.streamapp.topology;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tfm.avro.Forecast;
import tfm.avro.Score;
import tfm.avro.Tally;
import tfm.catalog.client.Store;
import tfm.catalog.client.Topic;
import tfm.streamapp.stage.Limits;
import tfm.wire.output.OutputFormat;

/** Here every live frame counts as slow, so all but a stream's first are queued. */
class SlowStreamsTest {
    private static final String SETTINGS = "period: 1m\nforecast: {context: 4, horizon: 2}";

    @TempDir
    Path state;

    @Test
    void aQuietStreamPassesTheFramesOfASlowOneAndStreamsTakeTurns() {
        try (Rig rig = rig(Duration.ZERO, Topic.MAX_RECORD_BYTES)) {
            rig.copy("quiet");
            IntStream.range(0, 4).forEach(row -> rig.frame(60L * row, "'values':[1,2]"));
            rig.send("{'stream':'quiet','time':'2016-07-01T00:00:00Z','values':[1,2]}");
            assertThat(rig.read(Topic.FORECASTS, Forecast.class))
                    .map(Forecast::getStream)
                    .containsExactly("s", "quiet");
            assertThat(rig.meters.get("tfm.queued.frames").gauge().value()).isEqualTo(3);
            assertThat(rig.read(Topic.TALLIES, Tally.class)).last().isEqualTo(new Tally("tfm.queued.frames", "s", 3L));

            rig.send("{'stream':'quiet','time':'2016-07-01T00:01:00Z','values':[1,2]}");
            rig.drain();
            assertThat(rig.read(Topic.FORECASTS, Forecast.class))
                    .map(Forecast::getStream)
                    .containsExactly("s", "quiet", "s", "s");
        }
    }

    @Test
    void waitingChangesNoOutputAndLeavesNothingStored() {
        List<Object> direct = outcome(Duration.ofDays(1));
        assertThat(direct).hasSizeGreaterThan(12);
        assertThat(outcome(Duration.ZERO)).isEqualTo(direct);
    }

    @Test
    void aSpectrumThatTheChangelogWouldNotTakeIsServedAtOnce() {
        try (Rig rig = rig(Duration.ZERO, 48)) {
            IntStream.range(0, 3).forEach(row -> rig.frame(60L * row, "'values':[1,2]"));
            assertThat(rig.records(Topic.FORECASTS)).hasSize(3);
        }
    }

    /** Of live frames with backfill and a late one among them. */
    private List<Object> outcome(Duration slow) {
        try (Rig rig = rig(slow, Topic.MAX_RECORD_BYTES)) {
            for (int row : List.of(0, 1, 2, 3, 5, 4, 6, 7, 8, 9, 10)) {
                rig.frame(
                        60L * row,
                        "'values':[%d,%d],'backfill':%b".formatted(row * row, row % 3, row == 2 || row == 7));
            }
            rig.drain();
            List<Object> outcome = new ArrayList<>(rig.read(Topic.FORECASTS, Forecast.class));
            outcome.addAll(rig.read(Topic.SCORES, Score.class));
            outcome.add(rig.size(Store.FRAMES));
            return outcome;
        }
    }

    private Rig rig(Duration slow, int storeBytes) {
        Rig rig = new Rig(state, OutputFormat.AVRO, new Limits(100, 10, 10, Map.of(), storeBytes, slow));
        rig.define(SETTINGS, "a", "b");
        return rig;
    }
}
