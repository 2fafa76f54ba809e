package tfm.core.forecast.quantile;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import tfm.core.network.Parameters;
import tfm.core.tensor.Tensor;

/**
 * The names of what a {@link QuantileNetwork} sees. By them, its weights outlast a change of the context, the seasons or the covariates.
 *
 * @param corrections those of the terms that move the median
 */
public record Inputs(List<String> element, List<String> step, List<String> corrections) {
    /** Only some of them. */
    public Inputs where(Predicate<String> kept) {
        UnaryOperator<List<String>> some = names -> names.stream().filter(kept).toList();
        return new Inputs(some.apply(element), some.apply(step), some.apply(corrections));
    }

    /** The parameters of a network with other inputs, for these. An input that is new gets no weight. */
    public Parameters adopt(Inputs theirs, Parameters parameters) {
        Map<String, Tensor> tensors = new LinkedHashMap<>(parameters.tensors());
        tensors.computeIfPresent("enter.matrix", (name, old) -> rows(old, theirs.element, element));
        tensors.computeIfPresent("step.matrix", (name, old) -> rows(old, theirs.step, step));
        for (String output : List.of("weights.matrix", "weights.bias")) {
            tensors.computeIfPresent(
                    output,
                    (name, old) -> rows(old.transposed(), theirs.corrections, corrections)
                            .transposed());
        }
        return Parameters.of(tensors);
    }

    private static Tensor rows(Tensor matrix, List<String> from, List<String> to) {
        int[] sources = to.stream().mapToInt(from::indexOf).toArray();
        int width = matrix.width();
        return Tensor.of(
                1,
                sources.length,
                width,
                i -> sources[i / width] < 0 ? 0 : matrix.get(0, sources[i / width], i % width));
    }
}
