package tfm.core.network;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;
import tfm.core.storage.SafeTensors;
import tfm.core.tensor.Tensor;

/** The named tensors that training changes. A network asks for each one as it is built. */
public final class Parameters {
    private final Map<String, Tensor> tensors;
    private final @Nullable RandomGenerator random;

    private Parameters(Map<String, Tensor> tensors, @Nullable RandomGenerator random) {
        this.tensors = new LinkedHashMap<>(tensors);
        this.random = random;
    }

    /** Makes each tensor when it is asked for. */
    public static Parameters initial(long seed) {
        return new Parameters(Map.of(), new SplittableRandom(seed));
    }

    /** Hands out tensors that were trained before. */
    public static Parameters of(Map<String, Tensor> tensors) {
        return new Parameters(tensors, null);
    }

    /** The tensors of a file whose names start with a prefix. Null if it has none. */
    public static @Nullable Parameters read(String prefix, SafeTensors content) {
        Map<String, Tensor> tensors = content.tensors(prefix);
        return tensors.isEmpty() ? null : of(new TreeMap<>(tensors));
    }

    /** The tensor of this name. A new one is uniform between {@code −bound} and {@code bound}. */
    public Tensor get(String name, int elements, int batch, int width, double bound) {
        if (random != null) {
            RandomGenerator source = random;
            tensors.putIfAbsent(name, Tensor.of(elements, batch, width, i -> bound * (2 * source.nextDouble() - 1)));
        }
        Tensor tensor = tensors.get(name);
        List<Integer> shape = List.of(elements, batch, width);
        if (tensor == null || !tensor.shape().equals(shape)) {
            throw new InputException("the model has no tensor " + name + " of the shape " + shape);
        }
        return tensor;
    }

    /** All tensors, in the order of their making. */
    public Map<String, Tensor> tensors() {
        return Collections.unmodifiableMap(tensors);
    }
}
