package tfm.learning.djl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tfm.core.InputException;
import tfm.learning.DeviceChoice;
import tfm.learning.djl.GpuSupport.Gpu;

/**
 * Compute capabilities are NVIDIA's for each card, and runtimes are numbered as cudaRuntimeGetVersion does. On an RTX
 * 5090, PyTorch for CUDA 12.4 says that it "supports CUDA capabilities sm_50 sm_60 sm_70 sm_75 sm_80 sm_86 sm_90".
 */
class GpuSupportTest {
    @ParameterizedTest
    @CsvSource({
        "GTX 750 Ti, 50, 12040",
        "GTX 1080, 61, 12040",
        "T4, 75, 12060",
        "A100, 80, 12040",
        "RTX 4090, 89, 12080",
        "H100, 90, 13000"
    })
    void aKnownCardWithARecentRuntimeTrainsUnlessTheCpuIsChosen(String card, int capability, int runtime) {
        GpuSupport support = new GpuSupport(new Gpu(runtime, capability), true);

        assertThat(support.obstacle()).as(card).isEmpty();
        assertThat(support.usesGpu(DeviceChoice.AUTO)).isTrue();
        assertThat(support.usesGpu(DeviceChoice.CUDA)).isTrue();
        assertThat(support.usesGpu(DeviceChoice.CPU)).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"37, 3.7", "100, 10.0", "120, 12.0"})
    void aK80AB200AndAnRtx5090AreLeftAloneAlthoughDjlLoadsCuda(int capability, String named) {
        assertFallsBack(new GpuSupport(new Gpu(12_080, capability), true), "compute capability " + named + ",");
    }

    @ParameterizedTest
    @CsvSource({"11080, 11.8", "12000, 12.0", "12030, 12.3"})
    void anOldRuntimeIsNamedWithTheOneThatIsNeeded(int runtime, String named) {
        GpuSupport support = new GpuSupport(new Gpu(runtime, 86), false);

        assertFallsBack(support, "CUDA runtime is " + named + ",");
        assertThat(support.obstacle().orElseThrow()).endsWith("needs 12.4 or later");
    }

    @Test
    void anUnknownCardIsNamedBeforeAnUpgradeThatWouldNotHelp() {
        assertFallsBack(new GpuSupport(new Gpu(11_040, 37), false), "compute capability 3.7,");
    }

    @Test
    void theBuildIsBlamedOnlyIfTheCardAndTheRuntimeWouldDo() {
        assertFallsBack(new GpuSupport(new Gpu(12_040, 86), false), "this build has PyTorch for the CPU alone");
    }

    @Test
    void aMachineWithoutADeviceSaysSo() {
        assertFallsBack(new GpuSupport(null, false), "no NVIDIA device");
    }

    @Test
    void theBuildStillHasThePyTorchThatTheLimitsAreFor() {
        assertThat(Path.of("../../pom.xml")).content().contains("<pytorch.version>2.5.1</pytorch.version>");
        assertThat(Path.of("../../cli/pom.xml")).content().contains("pytorch-native-cu124");
    }

    private static void assertFallsBack(GpuSupport support, String cause) {
        assertThat(support.obstacle().orElseThrow()).contains(cause);
        assertThat(support.usesGpu(DeviceChoice.AUTO)).isFalse();
        assertThat(support.usesGpu(DeviceChoice.CPU)).isFalse();
        assertThatThrownBy(() -> support.usesGpu(DeviceChoice.CUDA))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause);
    }
}
