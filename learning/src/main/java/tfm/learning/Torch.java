package tfm.learning;

import ai.djl.Device;
import ai.djl.engine.Engine;
import tfm.core.InputException;

/** The one door to DJL's PyTorch engine, so that it never starts with its telemetry or downloads on. */
final class Torch {
    static {
        System.setProperty("OPT_OUT_TRACKING", "true");
        System.setProperty("ai.djl.offline", "true");
        // Threads that share a core with the broker or the stream-app make training several times slower.
        int threads = Math.max(1, Runtime.getRuntime().availableProcessors() - 1);
        System.getProperties().putIfAbsent("ai.djl.pytorch.num_threads", Integer.toString(threads));
        System.getProperties().putIfAbsent("ai.djl.pytorch.num_interop_threads", "1");
    }

    private Torch() {}

    static Engine engine() {
        return Engine.getEngine("PyTorch");
    }

    static Device device(DeviceChoice choice) {
        Engine engine = engine();
        boolean gpu = choice != DeviceChoice.CPU && engine.getGpuCount() > 0;
        if (choice == DeviceChoice.CUDA && !gpu) {
            throw new InputException("--device cuda: PyTorch finds no GPU. It needs an NVIDIA driver and DJL's CUDA"
                    + " library, and this build holds the CPU library. Use --device cpu or auto");
        }
        return gpu ? engine.defaultDevice() : Device.cpu();
    }
}
