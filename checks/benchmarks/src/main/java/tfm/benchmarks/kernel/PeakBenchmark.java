package tfm.benchmarks.kernel;

import java.util.function.IntToDoubleFunction;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import tfm.core.tensor.KernelChoice;

/** The core's peak. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH calls the setup first.
public class PeakBenchmark {
    static final int OPERATIONS = 3 << 20;

    private IntToDoubleFunction peak;

    @Setup
    public void load() throws ReflectiveOperationException {
        // Choosing the kernels loads the Vector API.
        KernelChoice.get();
        peak = Class.forName("tfm.benchmarks.kernel.FmaPeak")
                .asSubclass(IntToDoubleFunction.class)
                .getDeclaredConstructor()
                .newInstance();
    }

    @Benchmark
    public double fma() {
        return peak.applyAsDouble(OPERATIONS);
    }
}
