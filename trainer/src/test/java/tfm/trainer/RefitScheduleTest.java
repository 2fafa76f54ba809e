package tfm.trainer;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import tfm.avro.RefitOutcome;
import tfm.avro.RefitVerdict;
import tfm.core.definition.RefitSettings;

class RefitScheduleTest {
    private final Feed feed = new Feed("{every: 1h, minFrames: 200}");
    private final List<RefitOutcome> outcomes = new ArrayList<>();
    private Instant now = Instant.EPOCH;
    private final RefitSchedule schedule = new RefitSchedule(() -> now);

    @Test
    void theFirstFitWaitsForEnoughFramesAndIsShort() {
        feed.more(199);
        assertThat(comesDue()).isFalse();
        feed.more(1);
        assertThat(comesDue()).isTrue();

        RefitSettings settings = feed.window.stream().definition().refit();
        assertThat(RefitSchedule.budget(settings, false)).isEqualTo(Duration.ofSeconds(30));
        assertThat(RefitSchedule.budget(settings, true)).isEqualTo(Duration.ofMinutes(5));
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
        outcomes.set(
                0,
                RefitOutcome.newBuilder(outcomes.get(0)).setSignature("other").build());

        assertThat(comesDue()).isTrue();
    }

    @Test
    void aBurstDelaysTheFitButNotForLong() {
        int seconds = 0;
        for (feed.more(200); !schedule.isDue(feed.window, outcomes); seconds++) {
            feed.more(200);
            now = now.plusSeconds(1);
        }

        assertThat(seconds).isEqualTo(12);
    }

    private void fitted(int frames) {
        feed.more(frames);
        feed.window.snapshot();
        outcomes.add(new RefitOutcome(
                "now",
                "1",
                feed.window.stream().stream().forecastSignature(),
                now,
                frames,
                RefitVerdict.accepted,
                "m",
                ""));
    }

    private boolean comesDue() {
        schedule.isDue(feed.window, outcomes);
        now = now.plusSeconds(2);
        return schedule.isDue(feed.window, outcomes);
    }
}
