package tfm.benchmarks.kernel;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import tfm.core.flow.Noise;
import tfm.core.network.Dense;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

/** One dense layer with its bias. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH calls the setup first.
public class DenseBenchmark {
    @Param("64")
    public int batch;

    @Param("256")
    public int width;

    private Tensor x;
    private Dense layer;

    @Setup
    public void make() {
        x = new Noise(1).tensor(1, batch, width);
        layer = Dense.of(tfm.core.network.Parameters.initial(1), "layer", width, width);
    }

    @Benchmark
    public float dense() {
        try (ArrayOps ops = ArrayOps.open()) {
            return layer.apply(ops, x).data()[0];
        }
    }
}
