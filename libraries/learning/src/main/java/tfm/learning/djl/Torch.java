package tfm.learning.djl;

import ai.djl.Device;
import ai.djl.engine.Engine;
import ai.djl.engine.EngineException;
import ai.djl.pytorch.jni.JniUtils;
import ai.djl.util.cuda.CudaUtils;
import java.util.Optional;
import tfm.core.Failures;
import tfm.learning.DeviceChoice;
import tfm.learning.FitException;

/** The one door to DJL's PyTorch engine, so that it never starts with its telemetry or downloads on. */
public final class Torch {
    private static final String THREADS = "ai.djl.pytorch.num_threads";

    static {
        System.setProperty("OPT_OUT_TRACKING", "true");
        System.setProperty("ai.djl.offline", "true");
        // Threads that share a core with the broker or the stream-app make training several times slower.
        int threads = Math.max(1, Runtime.getRuntime().availableProcessors() - 1);
        System.getProperties().putIfAbsent(THREADS, Integer.toString(threads));
        System.getProperties().putIfAbsent("ai.djl.pytorch.num_interop_threads", "1");
    }

    private Torch() {}

    /** libtorch's sums depend on how many threads share them, so a repeatable fit has one. */
    public static void useThreads(boolean repeatable) {
        JniUtils.setNumThreads(repeatable ? 1 : Integer.getInteger(THREADS, 1));
    }

    public static Engine engine() {
        try {
            return Engine.getEngine("PyTorch");
        } catch (EngineException e) {
            throw new FitException(
                    "PyTorch cannot be loaded on %s for %s: %s. It needs Linux with glibc on x86-64 or Arm, or macOS on Arm, and room in DJL_CACHE_DIR, which is ~/.djl.ai by default"
                            .formatted(System.getProperty("os.name"), System.getProperty("os.arch"), Failures.root(e)));
        }
    }

    public static Device device(DeviceChoice choice) {
        return gpuSupport().usesGpu(choice) ? Device.gpu() : Device.cpu();
    }

    /** Why no GPU can be used, if none can. */
    public static Optional<String> noGpu() {
        return gpuSupport().obstacle();
    }

    /** DJL asks the system's CUDA runtime, and then loads the library that suits it. */
    private static GpuSupport gpuSupport() {
        boolean cudaLoaded = engine().getGpuCount() > 0;
        GpuSupport.Gpu gpu = CudaUtils.hasCuda()
                ? new GpuSupport.Gpu(CudaUtils.getCudaVersion(), Integer.parseInt(CudaUtils.getComputeCapability(0)))
                : null;
        return new GpuSupport(gpu, cudaLoaded);
    }

    /** A lack of memory ends only this fit, and what it held goes back to the device. DJL has no type for that failure. */
    public static RuntimeException explained(EngineException failure, Device device) {
        if (!String.valueOf(failure.getMessage())
                .matches("(?s).*(out of memory|can't allocate memory|ALLOC_FAILED).*")) {
            return failure;
        }
        if (device.isGpu()) {
            JniUtils.emptyCudaCache();
        }
        return new FitException("the " + (device.isGpu() ? "GPU" : "machine")
                + " ran out of memory; lower flow.training.batch or flow.training.width");
    }
}
