package tfm.learning.optimizer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDArray;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import tfm.core.Progress;
import tfm.core.network.Parameters;
import tfm.core.tensor.Tensor;
import tfm.learning.Devices;
import tfm.learning.FitException;
import tfm.learning.djl.DjlOps;

class TrainingLoopTest {
    private final AtomicInteger steps = new AtomicInteger();

    /** Each training step takes a second. */
    private final TrainingLoop loop = new TrainingLoop(Devices.device(), () -> Instant.ofEpochSecond(steps.get()));

    private boolean greedy;

    @Test
    void findsTheMinimum() {
        assertThat(minimize(3, new Schedule(500, null, 0.1, true))).isCloseTo(3f, within(0.05f));
        assertThat(steps.get()).isLessThanOrEqualTo(500);
    }

    @Test
    void stopsEarlyAndKeepsWhatValidatedBest() {
        assertThat(minimize(1, new Schedule(1000, null, 0.01, true))).isCloseTo(1f, within(0.3f));
        assertThat(steps.get()).isLessThan(600);
    }

    @Test
    void endsWithItsTime() {
        assertThat(minimize(3, new Schedule(1000, Duration.ofSeconds(40), 0.01, true)))
                .isPositive();
        assertThat(steps).hasValue(40);
    }

    @Test
    void reportsALossThatIsNotANumber() {
        assertThatThrownBy(() -> minimize(Double.NaN, new Schedule(100, null, 0.1, true)))
                .isInstanceOf(FitException.class)
                .hasMessageContaining("NaN");
    }

    @Test
    void runningOutOfMemoryFailsThatFitAndNotTheNext() {
        greedy = true;
        assertThatThrownBy(() -> minimize(3, new Schedule(100, null, 0.1, true)))
                .isInstanceOf(FitException.class)
                .hasMessageContaining("ran out of memory; lower flow.training.batch");
        greedy = false;
        findsTheMinimum();
    }

    @Test
    void anInterruptCancelsIt() {
        Thread.currentThread().interrupt();
        try {
            assertThatThrownBy(() -> minimize(3, new Schedule(100, null, 0.1, true)))
                    .isInstanceOf(CancellationException.class);
        } finally {
            Thread.interrupted();
        }
    }

    /** Trains one number from 0 toward 3, and validates its distance from another. */
    private float minimize(double validatesAt, Schedule schedule) {
        Parameters start = Parameters.initial(0);
        Tensor x = start.get("x", 1, 1, 1, 0);
        Objective objective = new Objective() {
            @Override
            public Parameters start() {
                return start;
            }

            @Override
            public NDArray loss(DjlOps ops) {
                steps.incrementAndGet();
                if (greedy) {
                    ops.weight(x).getManager().zeros(new ai.djl.ndarray.types.Shape(1L << 58));
                }
                return ops.weight(x).sub(3).square().sum();
            }

            @Override
            public double validate(Parameters parameters) {
                return Math.abs(parameters.tensors().get("x").data()[0] - validatesAt);
            }
        };
        return loop.minimize(objective, schedule, "number", Progress.SILENT)
                .parameters()
                .tensors()
                .get("x")
                .data()[0];
    }
}
