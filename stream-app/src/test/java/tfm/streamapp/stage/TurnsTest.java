package tfm.streamapp.stage;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TurnsTest {
    private static final Duration TURN = Duration.ofSeconds(1);

    private final Turns turns = new Turns();

    @Test
    void tasksThatAlwaysAskGoInTurnAndTakeHalfOfABusyThread() {
        List<String> served = new ArrayList<>();
        for (int millis = 0; millis < 12_000; millis++) {
            Instant now = Instant.ofEpochMilli(millis);
            turns.busy(now);
            for (String task : List.of("a", "b", "c")) {
                if (turns.take(task, now)) {
                    served.add(task);
                    turns.end(task, now, TURN);
                }
            }
        }

        assertThat(served).containsExactly("a", "b", "c", "a", "b", "c");
    }

    @Test
    void aTaskThatStopsAskingHoldsTheOthersUpForASecond() {
        turns.take("suspended", Instant.EPOCH);

        assertThat(turns.take("b", Instant.ofEpochMilli(900))).isFalse();
        assertThat(turns.take("b", Instant.ofEpochMilli(1100))).isTrue();
    }

    @Test
    void aLullInTheRecordsEndsThePauseEarly() {
        turns.end("a", Instant.EPOCH, Duration.ofSeconds(4));
        turns.busy(Instant.ofEpochMilli(4200));
        assertThat(turns.take("a", Instant.ofEpochMilli(4499))).isFalse();
        assertThat(turns.take("a", Instant.ofEpochMilli(4500))).isTrue();
    }

    @Test
    void afterAShortTurnRecordsThatKeepComingGetASecond() {
        turns.end("a", Instant.EPOCH, Duration.ofMillis(100));
        assertThat(IntStream.iterate(100, millis -> millis + 10)
                        .mapToObj(Instant::ofEpochMilli)
                        .filter(now -> {
                            turns.busy(now);
                            return turns.take("a", now);
                        })
                        .findFirst())
                .contains(Instant.ofEpochMilli(1100));
    }
}
