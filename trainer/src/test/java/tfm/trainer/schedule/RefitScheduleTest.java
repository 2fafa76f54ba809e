package tfm.trainer.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tfm.avro.RefitOutcome;
import tfm.avro.RefitVerdict;
import tfm.avro.Score;
import tfm.avro.Spectrum;
import tfm.avro.StepScore;
import tfm.catalog.CatalogStream;
import tfm.catalog.SmallStreams;
import tfm.core.definition.Task;
import tfm.core.domain.Grid;
import tfm.core.domain.Layout;
import tfm.core.stream.SignalStream;
import tfm.trainer.window.Feed;
import tfm.trainer.window.Window;

class RefitScheduleTest {
    private final Feed feed = new Feed("{every: 1h, minFrames: 200}");
    private StreamTask streamTask = new StreamTask(Task.FORECAST, feed.window, null, "signed");
    private RefitOutcome last;
    private Instant now = Instant.EPOCH;
    private RefitSchedule schedule = new RefitSchedule(() -> now);

    @Test
    void theFirstFitWaitsForEnoughFramesAndOnlyAFlowsIsShort() {
        feed.more(199);
        assertThat(comesDue()).isFalse();
        feed.more(1);
        assertThat(comesDue()).isTrue();

        assertThat(RefitSchedule.budget(streamTask, true)).isEqualTo(Duration.ofMinutes(5));
        StreamTask generating = new StreamTask(Task.GENERATE, new Feed("generate: {}", "{}").window, null, "signed");
        assertThat(RefitSchedule.budget(generating, true)).isEqualTo(Duration.ofSeconds(30));
        assertThat(RefitSchedule.budget(generating, false)).isEqualTo(Duration.ofMinutes(5));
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
        for (feed.more(200); !isDue(); seconds++) {
            feed.more(200);
            now = now.plusSeconds(1);
        }

        assertThat(seconds).isEqualTo(12);
    }

    @Test
    void aMatchWaitsForBothSidesAndSharesTheBudget() {
        Feed source = new Feed("period: 1m\nforecast: {}\nmatch: {to: t}", "{budget: 4m}");
        streamTask = new StreamTask(Task.MATCH, source.window, feed.window, "signed");
        source.more(500);
        feed.more(199);
        assertThat(comesDue()).isFalse();

        feed.more(1);

        assertThat(comesDue()).isTrue();
        assertThat(RefitSchedule.budget(streamTask, false)).isEqualTo(Duration.ofMinutes(1));
    }

    @Test
    void aMatchIsNotFittedWhileItsSidesDiffer() {
        Window other = new Window(
                new CatalogStream(
                        "now",
                        SignalStream.of(
                                feed.window.stream().definition(), new Grid(6, 8, false, false).domain(0, true)),
                        SmallStreams.BEGINNING,
                        List.of()),
                1);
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
                                null,
                                0,
                                0,
                                false),
                        0));
        feed.more(300);
        streamTask = new StreamTask(Task.MATCH, feed.window, other, "signed");

        assertThat(other.frames()).isEqualTo(300);
        assertThat(comesDue()).isFalse();
    }

    @Test
    void aForecasterStartsWithItsLinearPartsAndAWholeFitFollowsAtOnce() {
        feed.more(200);
        assertThat(startsLinear(false)).isTrue();
        assertThat(startsLinear(true))
                .as("a published model or a stand-in serves")
                .isFalse();

        fitted(0);
        last = RefitOutcome.newBuilder(last).setFrames(200).setLinearOnly(true).build();

        assertThat(comesDue()).isTrue();
        assertThat(startsLinear(true)).isFalse();
    }

    @Test
    void aBackfillThatLeavesTheLastFitFarBehindStartsLinearAgain() {
        fitted(200);
        feed.more(300);
        assertThat(startsLinear(true)).isFalse();
        feed.more(300);
        assertThat(startsLinear(true)).isTrue();
    }

    @Test
    void aRestartedTrainerKeepsTheSchedule() {
        fitted(200);
        schedule = new RefitSchedule(() -> now);
        now = now.plus(Duration.ofHours(2));
        assertThat(comesDue()).as("no frame has come").isFalse();
        last = RefitOutcome.newBuilder(last).setFinishedAt(now).build();
        feed.more(1);
        schedule = new RefitSchedule(() -> now);
        assertThat(comesDue()).as("the interval is not over").isFalse();
    }

    @Test
    void aFailedFitIsTriedAgainAfterAMinuteHoweverManyFramesCome() {
        fitted(200);
        last = RefitOutcome.newBuilder(last).setVerdict(RefitVerdict.failed).build();
        feed.more(1000);
        assertThat(comesDue()).isFalse();
        now = now.plusSeconds(60);
        assertThat(comesDue()).isTrue();
    }

    @Test
    void worseLiveScoresBringARefitAndFruitlessOnesComeEverLater() {
        fitted(200);
        assertThat(scoresUntilDue(1.2)).isEqualTo(1000);
        assertThat(Stream.generate(() -> scoresUntilDue(2)).limit(4)).containsExactly(9, 64, 128, 256);
    }

    /** Against a CRPS of 1 at the gate, and up to 1,000. */
    private int scoresUntilDue(double crps) {
        int count = 0;
        for (; count < 1000 && !comesDue(); count++) {
            feed.window
                    .trend()
                    .add(new Score("s", "a", now, 0.0, List.of(), List.of(new StepScore(1, "m", 0.0, crps, 0.9)), 0));
        }
        if (count < 1000) {
            schedule.started(streamTask);
        }
        return count;
    }

    private boolean isDue() {
        return schedule.due(streamTask, record()).isPresent();
    }

    private boolean startsLinear(boolean hasModel) {
        return RefitSchedule.startsLinear(streamTask, record(), () -> hasModel);
    }

    private FitHistory record() {
        return new FitHistory(Stream.ofNullable(last).toList(), Optional.empty(), OptionalDouble.of(1));
    }

    private void fitted(int frames) {
        feed.more(frames);
        schedule.started(streamTask);
        last = new RefitOutcome(
                "now",
                "1",
                "forecast",
                "signed",
                now,
                frames,
                streamTask.progress(),
                RefitVerdict.accepted,
                "m",
                "",
                false);
    }

    private boolean comesDue() {
        isDue();
        now = now.plusSeconds(2);
        return isDue();
    }
}
