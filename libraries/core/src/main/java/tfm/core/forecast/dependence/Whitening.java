package tfm.core.forecast.dependence;

import java.util.Collections;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.Aggregate;
import tfm.core.definition.Recipe;
import tfm.core.definition.Task;
import tfm.core.flow.ModePath;
import tfm.core.flow.Noise;
import tfm.core.flow.WhitenedBridge;
import tfm.core.spectrum.Basis;
import tfm.core.storage.SafeTensors;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Ops;
import tfm.core.tensor.Tensor;

/**
 * A Gaussian of normal scores, as the linear map that makes them from white noise. The noise is the flow's state, shaped [coordinate, member,
 * component]. The components are the principal ones of the steps. The coordinates are the Gaussian's axes, or under a truncated basis the values.
 */
public final class Whitening {
    private final Basis basis;
    private final @Nullable Tensor turn;
    private final Tensor steps;
    private final Tensor deviation;
    private final @Nullable Tensor rest;
    private final Tensor axes;
    private final Tensor axesTransposed;
    private final Tensor stepsTransposed;

    /** What each axis has beyond the rest. */
    private final Tensor excess;

    /** The deviation of each value and step that the axes give. Scores are divided by it, so each is standard normal. */
    private final Tensor marginal;

    private final Tensor inverseMarginal;

    /** The root mean square deviation of each component, as [1, 1, component]. */
    private final Tensor usual;

    /**
     * @param turn the axes in terms of the Laplacian's modes, as the columns of a matrix; null for the modes themselves
     * @param steps the components, as the columns of a matrix
     * @param deviation along each axis, as [axis, 1, component]
     * @param rest the deviation in all directions outside a truncated basis, as [1, 1, component]
     */
    public Whitening(Basis basis, @Nullable Tensor turn, Tensor steps, Tensor deviation, @Nullable Tensor rest) {
        this.basis = basis;
        this.turn = turn;
        this.steps = steps;
        this.deviation = deviation;
        this.rest = rest;
        stepsTransposed = steps.transposed();
        Tensor outside = Objects.requireNonNullElse(rest, new Tensor(1, 1, steps.width()));
        try (ArrayOps ops = ArrayOps.open()) {
            int size = deviation.elements();
            axes = turn == null
                    ? basis.orthonormal()
                    : Tensor.matrix(
                            size,
                            size,
                            ops.mix(basis.orthonormal(), new Tensor(size, 1, size, turn.data()))
                                    .toArray());
            excess = ops.add(deviation, outside.map(one -> -one)).copy();
            Tensor inside = ops.add(deviation.map(one -> one * one), outside.map(one -> -one * one));
            Tensor variances = ops.add(ops.mix(axes.map(one -> one * one), inside), outside.map(one -> one * one));
            usual = Tensor.of(
                    1,
                    1,
                    steps.width(),
                    k -> Math.sqrt(Aggregate.MEAN.of(variances.elements(), i -> variances.get(i, 0, k))));
            marginal = ops.dense(variances, stepsTransposed.map(one -> one * one), null)
                    .map(Math::sqrt);
        }
        axesTransposed = axes.equals(basis.synthesis()) ? basis.restoration() : axes.transposed();
        inverseMarginal = marginal.map(one -> 1 / one);
    }

    static Whitening read(Basis basis, SafeTensors content) {
        return new Whitening(
                basis,
                content.has("scores.turn") ? content.tensor("scores.turn") : null,
                content.tensor("scores.steps"),
                content.tensor("scores.deviation"),
                content.has("scores.rest") ? content.tensor("scores.rest") : null);
    }

    void write(SafeTensors content) {
        Optional.ofNullable(turn).ifPresent(matrix -> content.put("scores.turn", matrix));
        content.put("scores.steps", steps);
        content.put("scores.deviation", deviation);
        Optional.ofNullable(rest).ifPresent(outside -> content.put("scores.rest", outside));
    }

    /** With a function of each deviation in its place. */
    Whitening map(DoubleUnaryOperator change) {
        return new Whitening(basis, turn, steps, deviation.map(change), rest == null ? null : rest.map(change));
    }

    int values() {
        return marginal.elements();
    }

    int horizon() {
        return steps.width();
    }

    /** Whether its coordinates are the values, so that a network can run on any of them alone. */
    public boolean isLocal() {
        return rest != null;
    }

    public Tensor deviation() {
        return deviation;
    }

    /** How far scores, shaped [value, origin, step], lie along each axis and component. */
    public Tensor alongAxes(ArrayOps ops, Tensor scores) {
        return ops.mix(axesTransposed, toComponents(ops, ops.multiply(scores, marginal)));
    }

    /**
     * The bridge from this Gaussian to scores of the same covariance, with factors of a width. An axis u has the rate of the eigenvalue
     * {@code uᵀ L u}. Under a truncated basis all values have that of the last mode.
     */
    public ModePath path(SignalStream stream, int width) {
        Recipe recipe = stream.recipe(Task.FORECAST);
        double[] modes = stream.eigenvalues();
        Tensor ones = Tensor.of(rest == null ? modes.length : 1, 1, width, i -> 1);
        return new WhitenedBridge(
                IntStream.range(modes.length - ones.elements(), modes.length)
                        .mapToDouble(axis -> turn == null
                                ? modes[axis]
                                : Aggregate.SUM.of(
                                        modes.length, mode -> modes[mode] * Math.pow(turn.get(0, mode, axis), 2)))
                        .mapToObj(eigenvalue -> recipe.process().bridge(recipe.path(), eigenvalue, 0))
                        .flatMap(bridge -> Collections.nCopies(width, bridge).stream())
                        .toList(),
                ones,
                ones,
                ones.map(one -> 0));
    }

    /** From the coordinates to the values. It keeps lengths. */
    <T> T toValues(Ops<T> ops, T state) {
        return rest == null ? ops.mix(axes, state) : state;
    }

    /** The inverse of {@link #toValues}. */
    <T> T toCoordinates(Ops<T> ops, T values) {
        return rest == null ? ops.mix(axesTransposed, values) : values;
    }

    <T> T toSteps(Ops<T> ops, T components) {
        return ops.dense(components, stepsTransposed, null);
    }

    <T> T toComponents(Ops<T> ops, T bySteps) {
        return ops.dense(bySteps, steps, null);
    }

    /** Multiplies each coordinate by its own deviation. That is {@link #colored}, unless the coordinates are the values. */
    <T> T stretched(Ops<T> ops, T state) {
        return ops.multiply(state, ops.weight(rest == null ? deviation : usual));
    }

    /** Multiplies by the root of the covariance. */
    private Tensor colored(ArrayOps ops, Tensor state) {
        return rest == null
                ? stretched(ops, state)
                : ops.addTo(
                        ops.mix(axes, ops.multiply(ops.mix(axesTransposed, state), excess)), ops.multiply(state, rest));
    }

    /** The scores of a state, as [value, member, step]. */
    Tensor scores(ArrayOps ops, Tensor state) {
        return ops.multiply(toSteps(ops, toValues(ops, colored(ops, state))), inverseMarginal);
    }

    /** So many independent paths of standard normal numbers, which go together over the steps as a value's scores do. As [path, 1, step]. */
    Tensor overSteps(ArrayOps ops, int count, Noise noise) {
        Tensor variances = ops.dense(usual.map(one -> one * one), stepsTransposed.map(one -> one * one), null);
        return ops.multiply(
                toSteps(ops, ops.multiply(noise.tensor(count, 1, horizon()), usual)),
                variances.map(one -> 1 / Math.sqrt(one)));
    }

    /** The inverse of {@link #scores}. */
    public UnaryOperator<Tensor> states() {
        Whitening inverse = map(one -> 1 / one);
        return scores -> {
            try (ArrayOps ops = ArrayOps.open()) {
                return inverse.colored(ops, toCoordinates(ops, toComponents(ops, ops.multiply(scores, marginal))))
                        .copy();
            }
        };
    }

    /** The scores' covariance times each item of a tensor shaped [value, item, step]. */
    Tensor covariance(Tensor x) {
        try (ArrayOps ops = ArrayOps.open()) {
            return scores(ops, colored(ops, toCoordinates(ops, toComponents(ops, ops.multiply(x, inverseMarginal)))))
                    .copy();
        }
    }
}
