package tfm.learning.djl;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;
import tfm.learning.DeviceChoice;

/**
 * Whether this build can train on the machine's first GPU. The limits are those of the Maven profile gpu, which has
 * PyTorch 2.5.1 for CUDA 12.4.
 *
 * @param gpu null if the CUDA runtime is missing or finds no device
 * @param cudaLoaded whether DJL loaded PyTorch's library for CUDA, and not the one for the CPU
 */
record GpuSupport(@Nullable Gpu gpu, boolean cudaLoaded) {
    /** DJL passes over a library for a later CUDA than the system's runtime. */
    private static final int OLDEST_RUNTIME = 12_040;

    /**
     * That PyTorch has kernels for sm_50 to sm_90, and each runs on later cards of its major version. DJL loads it for
     * any card, and on another the first operation fails.
     */
    private static final int OLDEST_MAJOR = 5;

    private static final int NEWEST_MAJOR = 9;

    /**
     * @param runtime the version of the system's CUDA runtime, as 1000 major + 10 minor
     * @param capability the card's compute capability, as 10 major + minor
     */
    record Gpu(int runtime, int capability) {}

    /** Throws if the choice demands a GPU and none can be used. */
    boolean usesGpu(DeviceChoice choice) {
        Optional<String> obstacle = obstacle();
        if (choice == DeviceChoice.CUDA && obstacle.isPresent()) {
            throw new InputException("--device cuda: there is no GPU to train on, since " + obstacle.get()
                    + "; use --device cpu or auto");
        }
        return choice != DeviceChoice.CPU && obstacle.isEmpty();
    }

    /** Why no GPU can be used, if none can. The card comes first, since no installation helps with that. */
    Optional<String> obstacle() {
        if (gpu == null) {
            return Optional.of("no NVIDIA device with its driver and the CUDA runtime was found");
        }
        int major = gpu.capability() / 10;
        if (major < OLDEST_MAJOR || major > NEWEST_MAJOR) {
            return Optional.of("the card has compute capability " + major + "." + gpu.capability() % 10
                    + ", and the PyTorch of the Maven profile gpu knows only " + OLDEST_MAJOR + ".0 to "
                    + NEWEST_MAJOR + ".x");
        }
        if (gpu.runtime() < OLDEST_RUNTIME) {
            return Optional.of("the system's CUDA runtime is " + version(gpu.runtime())
                    + ", and the PyTorch of the Maven profile gpu needs " + version(OLDEST_RUNTIME) + " or later");
        }
        return cudaLoaded
                ? Optional.empty()
                : Optional.of(
                        "this build has PyTorch for the CPU alone, and the Maven profile gpu adds CUDA on Linux x86-64");
    }

    private static String version(int runtime) {
        return runtime / 1000 + "." + runtime % 1000 / 10;
    }
}
