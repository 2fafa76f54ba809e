package tfm.learning.optimizer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.training.optimizer.Optimizer;
import ai.djl.training.tracker.Tracker;
import java.util.List;
import org.junit.jupiter.api.Test;
import tfm.learning.Devices;

class ManagedAdamWTest {
    @Test
    void itsTwoMomentsEndWithItsManagerAndItsFirstStepIsTheLearningRate() {
        try (NDManager outer = Devices.manager()) {
            NDArray weights = outer.create(new float[] {1, 1});
            NDManager fit = outer.newSubManager();

            new ManagedAdamW(
                            Optimizer.adamW()
                                    .optLearningRateTracker(Tracker.fixed(0.1f))
                                    .optWeightDecays(0),
                            fit)
                    .update("w", weights, outer.create(new float[] {3, -2}));
            List<NDArray> moments = fit.getManagedArrays();
            fit.close();

            assertThat(weights.toFloatArray()).containsExactly(new float[] {0.9f, 1.1f}, within(1e-5f));
            assertThat(moments).hasSize(2).allMatch(NDArray::isReleased);
        }
    }
}
