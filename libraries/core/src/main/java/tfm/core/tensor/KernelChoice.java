package tfm.core.tensor;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;

/**
 * The kernels that this JVM serves on, chosen once. {@code TFM_KERNELS=scalar} forces the fallback, and
 * {@code TFM_KERNELS=vector} makes it an error.
 *
 * @param description what was chosen and why, for the log
 */
public record KernelChoice(Kernels kernels, String description) {
    private static final String MODULE = "jdk.incubator.vector";
    private static @Nullable KernelChoice chosen;

    public static synchronized KernelChoice get() {
        if (chosen == null) {
            chosen = of(System.getenv().getOrDefault("TFM_KERNELS", "auto"));
        }
        return chosen;
    }

    /** The choice under a setting of {@code auto}, {@code vector} or {@code scalar}. */
    public static KernelChoice of(String setting) {
        if (setting.equals("scalar")) {
            return new KernelChoice(new ScalarKernels(), "scalar kernels, as TFM_KERNELS asks");
        }
        if (!setting.equals("auto") && !setting.equals("vector")) {
            throw new InputException("TFM_KERNELS is '" + setting + "', but must be auto, vector or scalar");
        }
        String obstacle;
        try {
            if (hasFusedMultiplyAdd()) {
                Kernels kernels = loadVectorKernels();
                return new KernelChoice(
                        kernels, "vector kernels, " + kernels.panelWidth() / 2 * Float.SIZE + " bits wide");
            }
            obstacle = "the processor has no fused multiply-add";
        } catch (ReflectiveOperationException | LinkageError e) {
            obstacle = "the JVM was started without --add-modules=" + MODULE;
        }
        if (setting.equals("vector")) {
            throw new InputException("TFM_KERNELS is vector, but " + obstacle);
        }
        return new KernelChoice(new ScalarKernels(), "scalar kernels, because " + obstacle);
    }

    /** Without it the JVM emulates each one in BigDecimal, which is far slower than scalar code. */
    private static boolean hasFusedMultiplyAdd() {
        HotSpotDiagnosticMXBean jvm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
        return jvm != null && Boolean.parseBoolean(jvm.getVMOption("UseFMA").getValue());
    }

    private static Kernels loadVectorKernels() throws ReflectiveOperationException {
        if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
            // --add-modules prints a warning that cannot be switched off. A JVM that exports this package to us can
            // load the module now instead, silently; any other refuses the call.
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, MODULE);
        }
        return Class.forName("tfm.core.tensor.VectorKernels")
                .asSubclass(Kernels.class)
                .getDeclaredConstructor()
                .newInstance();
    }
}
