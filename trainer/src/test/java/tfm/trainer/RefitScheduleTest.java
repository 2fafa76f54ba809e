package tfm.trainer;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tfm.avro.RefitOutcome;
import tfm.avro.RefitVerdict;
import tfm.avro.Spectrum;
import tfm.catalog.CatalogStream;
import tfm.core.definition.Task;
import tfm.core.domain.Grid;
import tfm.core.domain.Layout;
import tfm.core.stream.SignalStream;

class RefitScheduleTest {
    private final Feed feed = new Feed("{every: 1h, minFrames: 200}");
    private Assignment assignment = new Assignment(Task.FORECAST, feed.window, null, "signed");
    private RefitOutcome last;
    private Instant now = Instant.EPOCH;
    private final RefitSchedule schedule = new RefitSchedule(() -> now);

    @Test
    void theFirstFitWaitsForEnoughFramesAndIsShort() {
        feed.more(199);
        assertThat(comesDue()).isFalse();
        feed.more(1);
        assertThat(comesDue()).isTrue();

        assertThat(RefitSchedule.budget(assignment, false)).isEqualTo(Duration.ofSeconds(30));
        assertThat(RefitSchedule.budget(assignment, true)).isEqualTo(Duration.ofMinutes(5));
    }

    @Test
    void theNextComesWhenTheFramesHaveDoubled() {
        fitted(200);
        feed.more(199);
        assertThat(comesDue()).isFalse();
        feed.more(1);
        assertThat(comesDue()).isTrue();
    }

    @Test
    void theIntervalCountsOnlyIfFramesHaveCome() {
        fitted(200);
        now = now.plus(Duration.ofHours(2));
        assertThat(comesDue()).isFalse();
        feed.more(1);
        assertThat(comesDue()).isTrue();
    }

    @Test
    void aFitUnderOtherSettingsDoesNotCount() {
        fitted(200);
        last = RefitOutcome.newBuilder(last).setSignature("other").build();

        assertThat(comesDue()).isTrue();
    }

    @Test
    void aBurstDelaysTheFitButNotForLong() {
        int seconds = 0;
        for (feed.more(200); !schedule.isDue(assignment, last); seconds++) {
            feed.more(200);
            now = now.plusSeconds(1);
        }

        assertThat(seconds).isEqualTo(12);
    }

    @Test
    void aMatchWaitsForBothSidesAndSharesTheBudget() {
        Feed source = new Feed("period: 1m\nforecast: {}\nmatch: {to: t}", "{budget: 4m}");
        assignment = new Assignment(Task.MATCH, source.window, feed.window, "signed");
        source.more(500);
        feed.more(199);
        assertThat(comesDue()).isFalse();

        feed.more(1);

        assertThat(comesDue()).isTrue();
        assertThat(RefitSchedule.budget(assignment, true)).isEqualTo(Duration.ofMinutes(1));
    }

    @Test
    void aMatchIsNotFittedWhileItsSidesDiffer() {
        Window other = new Window(new CatalogStream(
                "now",
                SignalStream.of(feed.window.stream().definition(), new Grid(6, 8, false, false).domain(0, true)),
                CatalogStream.BEGINNING,
                List.of()));
        IntStream.range(0, 300)
                .forEach(i -> other.add(
                        new Spectrum(
                                "s",
                                "now",
                                "a",
                                Instant.ofEpochSecond(60L * i),
                                Layout.numbered(48).id(),
                                "",
                                List.of(),
                                Collections.nCopies(48, 1f),
                                List.of(),
                                0,
                                false,
                                null),
                        Long.MAX_VALUE));
        feed.more(300);
        assignment = new Assignment(Task.MATCH, feed.window, other, "signed");

        assertThat(other.frames()).isEqualTo(300);
        assertThat(comesDue()).isFalse();
    }

    private void fitted(int frames) {
        feed.more(frames);
        schedule.started(assignment);
        last = new RefitOutcome("now", "1", "forecast", "signed", now, frames, RefitVerdict.accepted, "m", "");
    }

    private boolean comesDue() {
        schedule.isDue(assignment, last);
        now = now.plusSeconds(2);
        return schedule.isDue(assignment, last);
    }
}
