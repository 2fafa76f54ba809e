package tfm.learning.optimizer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import org.junit.jupiter.api.Test;
import tfm.core.flow.Noise;
import tfm.learning.Devices;
import tfm.learning.djl.DjlOps;

class NewtonSchulzTest {
    @Test
    void singularValuesFarApartAllComeNearOne() {
        try (NDManager manager = Devices.manager()) {
            // The columns are at right angles, with lengths 50 and 0.5.
            NDArray tall = manager.create(new float[] {30, 0, 0, 0.5f, -40, 0}, new Shape(1, 3, 2));

            assertThat(NewtonSchulz.orthogonalized(tall).toFloatArray())
                    .containsExactly(new float[] {0.6f, 0, 0, 1, -0.8f, 0}, within(0.33f));
        }
    }

    @Test
    void theHostAndTheDeviceComputeTheSame() {
        try (NDManager manager = Devices.manager()) {
            NDArray matrices = DjlOps.upload(manager, new Noise(1).tensor(3, 20, 37));
            assertThat(NewtonSchulz.orthogonalized(matrices).toFloatArray())
                    .containsExactly(NewtonSchulz.onDevice(matrices).toFloatArray(), within(1e-4f));
        }
    }
}
