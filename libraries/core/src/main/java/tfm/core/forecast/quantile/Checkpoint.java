package tfm.core.forecast.quantile;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import tfm.core.domain.Layout;
import tfm.core.history.Scaling;
import tfm.core.network.Parameters;
import tfm.core.storage.SafeTensors;
import tfm.core.tensor.Tensor;

/**
 * A quantile network as it was before it trained on its validation frames, for a later fit to go on from. The serving weights have trained on most
 * of that fit's validation frames, so they would make its early stopping, its bands and its scores look better than they are.
 *
 * @param scaling under which it has learned
 * @param through the time of the newest frame that it has trained on, in the series where that is earliest
 */
public record Checkpoint(Parameters parameters, Inputs inputs, Scaling scaling, Instant through) {
    private static final String WEIGHTS = "checkpoint.network.";

    /** Empty if the file has none. */
    public static Optional<Checkpoint> read(SafeTensors content) {
        Function<String, List<String>> names =
                key -> content.text("checkpoint." + key).lines().toList();
        return Optional.ofNullable(Parameters.read(WEIGHTS, content))
                .map(parameters -> new Checkpoint(
                        parameters,
                        new Inputs(names.apply("element"), names.apply("step"), names.apply("corrections")),
                        content.scaling("scaling"),
                        Instant.parse(content.text("checkpoint.through"))));
    }

    /** Its scaling is that of the model in the same file. */
    public void write(SafeTensors content) {
        content.putAll(WEIGHTS, parameters.tensors());
        content.put("checkpoint.element", String.join("\n", inputs.element()));
        content.put("checkpoint.step", String.join("\n", inputs.step()));
        content.put("checkpoint.corrections", String.join("\n", inputs.corrections()));
        content.put("checkpoint.through", through.toString());
    }

    /**
     * Its weights for a model that may have other elements and inputs. Each element keeps its own vector. A new one starts from 0, and so does one
     * whose level or unit has moved far.
     */
    public Parameters adopted(Layout before, QuantileModel model) {
        float[] sources = model.stream().layout().adopt(before, Tensor.floats(before.values(), i -> i));
        Scaling fresh = model.linear().detrending().scaling();
        IntStream.range(0, sources.length)
                .filter(i -> !Float.isNaN(sources[i]) && !scaling.resembles((int) sources[i], fresh, i))
                .forEach(i -> sources[i] = Float.NaN);
        Map<String, Tensor> tensors =
                new LinkedHashMap<>(model.inputs().adopt(inputs, parameters).tensors());
        tensors.computeIfPresent(
                QuantileNetwork.IDENTITY,
                (name, old) -> Tensor.of(
                        sources.length,
                        1,
                        old.width(),
                        i -> Float.isNaN(sources[i / old.width()])
                                ? 0
                                : old.get((int) sources[i / old.width()], 0, i % old.width())));
        return Parameters.of(tensors);
    }
}
