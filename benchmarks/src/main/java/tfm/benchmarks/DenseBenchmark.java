package tfm.benchmarks;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import tfm.core.flow.Noise;
import tfm.core.network.Dense;
import tfm.core.network.Parameters;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.KernelChoice;
import tfm.core.tensor.Kernels;
import tfm.core.tensor.Tensor;

/** A dense layer of the flow's size on both kinds of kernels. An operation is a FLOP, so the score is in GFLOPS. */
@State(Scope.Thread)
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
public class DenseBenchmark {
    private static final int ROWS = 680;
    private static final int WIDTH = 64;

    @Param({"vector", "scalar"})
    public String kind = "";

    private final Tensor x = new Noise(1).tensor(ROWS, 1, WIDTH);
    private final Dense layer = Dense.of(Parameters.initial(1), "layer", WIDTH, WIDTH);
    private Kernels kernels = KernelChoice.get().kernels();

    @Setup
    public void choose() {
        kernels = KernelChoice.of(kind).kernels();
    }

    @Benchmark
    @OperationsPerInvocation(2 * ROWS * WIDTH * WIDTH)
    public float dense() {
        try (ArrayOps ops = ArrayOps.open(kernels)) {
            return layer.apply(ops, x).data()[0];
        }
    }
}
