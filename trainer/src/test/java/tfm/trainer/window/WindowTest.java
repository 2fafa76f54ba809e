package tfm.trainer.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tfm.core.history.ArrayHistory;

class WindowTest {
    private final Feed feed = new Feed("{window: 100m}");

    @Test
    void aGapStaysAndARepeatCountsOnce() {
        feed.send("now", "a", 0, 1);
        feed.send("now", "a", 358, 2);
        feed.send("now", "a", 361, 3);
        feed.send("before", "a", 60, 4);

        ArrayHistory history = feed.window.snapshot().series().get("a");
        assertThat(feed.window.frames()).isEqualTo(2);
        assertThat(history.frame(1)).isNull();
        assertThat(history.frame(6)).startsWith(3).endsWith(Float.NaN);
    }

    @Test
    void eachSeriesCountsBackFromItsOwnNewestFrame() {
        feed.send("now", "older", -1_000_000, 1);
        feed.more(150);

        assertThat(feed.window.snapshot().series().values())
                .extracting(ArrayHistory::size, history -> history.slot(0))
                .containsExactly(tuple(100, 50L), tuple(1, 0L));
    }

    @Test
    void aSeriesThatHasLongBeenSilentMakesRoomForANewOne() {
        for (int day : List.of(0, 30, 61)) {
            feed.window.noteWritten("day-" + day, Instant.EPOCH.plus(Duration.ofDays(day)));
            feed.send("now", "day-" + day, 0, 1);
        }
        assertThat(feed.window.snapshot().series()).containsOnlyKeys("day-30", "day-61");
        assertThat(feed.window.frames()).isEqualTo(2);
    }

    @Test
    void memoryCapsItAtTheNewestFrames() {
        feed.memory = 20 * 300;
        feed.more(90);

        ArrayHistory history = feed.window.snapshot().series().get("default");
        assertThat(history.size()).isBetween(18, 20);
        assertThat(history.frame(89)).isNotNull();
    }

    @Test
    void withoutAPeriodEveryFrameCountsAndTheWindowStillEnds() {
        Feed feed = new Feed("generate: {}", "{window: 1m}");
        feed.send("now", "a", 0, 1);
        feed.send("now", "a", 100, 2);
        feed.send("now", "a", 100, 3);
        feed.send("now", "a", 90, 4);
        feed.send("now", "a", 101, 5);

        assertThat(feed.window.snapshot().series().values().stream()
                        .flatMap(series -> series.frames().stream())
                        .map(frame -> frame[0]))
                .containsExactly(4f, 2f, 3f, 5f);
    }

    @Test
    void aStrayTimeNeitherEmptiesTheWindowNorIsLearnedFrom() {
        feed.more(50);
        feed.send("now", "default", 300_000_000, 7);
        feed.more(10);

        Window.Snapshot snapshot = feed.window.snapshot();
        assertThat(snapshot.series().get("default").frames()).hasSize(60).allMatch(frame -> frame[0] == 1);
        assertThat(snapshot.newest()).isEqualTo(Instant.ofEpochSecond(59 * 60));
    }

    @Test
    void underPressureManyLiveSeriesGiveWayToAFewThatCanBeLearnedFrom() {
        Feed wide = new Feed("period: 1m\nforecast: {context: 24, horizon: 12}", "{}");
        wide.memory = 2000 * 292;
        for (int minute = 0; minute < 600; minute++) {
            for (int series = 0; series < 100; series++) {
                wide.send("now", "s" + series, 60L * minute, 1);
            }
        }
        assertThat(wide.window.frames()).isLessThanOrEqualTo(2000);
        assertThat(wide.window.longestSeries()).as("a fit needs 76").isGreaterThanOrEqualTo(76);
        assertThat(wide.window.shortage().orElseThrow()).contains("TFM_TRAINER_OPTS");
    }

    @Test
    void underPressureAScanThatHasEndedGivesWayToTheNext() {
        feed.memory = 1000 * 292;
        for (int scan = 0; scan < 30; scan++) {
            for (int minute = 0; minute < 90; minute++) {
                feed.send("now", "scan-" + scan, 60L * minute, 1);
            }
        }
        assertThat(feed.window.snapshot().series())
                .containsKey("scan-29")
                .doesNotContainKey("scan-0")
                .allSatisfy((name, scan) -> assertThat(scan.size()).isEqualTo(90));
    }

    @Test
    void theSeriesThatCameFirstAreAdmittedInWhateverOrderTheyAreRead() {
        SeriesLimit limit = new SeriesLimit(2, Duration.ofSeconds(100));
        List<String> displaced = new ArrayList<>();
        assertThat(Stream.of(3, 2, 1, 4, 3, 500)
                        .map(second -> limit.admits("at " + second, Instant.ofEpochSecond(second), displaced::add)))
                .containsExactly(true, true, true, false, false, true);
        assertThat(displaced).containsExactly("at 3");
    }
}
