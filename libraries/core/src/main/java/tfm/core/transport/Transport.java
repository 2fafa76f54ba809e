package tfm.core.transport;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import tfm.core.definition.Recipe;
import tfm.core.definition.Task;
import tfm.core.flow.ModeBridge;
import tfm.core.flow.ModePath;
import tfm.core.flow.Noise;
import tfm.core.flow.Solver;
import tfm.core.network.Parameters;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

/**
 * A flow that generates or matches: two ends, the bridge between them, a network and a solver. Each frame that it makes
 * depends on nothing but its source, the seed and its index, so neither batches nor threads change it.
 */
public final class Transport {
    /** A batch has about so many rows of elements, or of frames, which keeps the workspace in the cache. */
    private static final int ELEMENT_ROWS = 2048;

    private static final int FRAME_ROWS = 120;

    private final SignalStream stream;
    private final Task task;
    private final Recipe recipe;
    private final Endpoints ends;
    private final Tensor correlation;
    private final CoefficientScaling output;
    private final ModePath path;
    private final VelocityNetwork network;
    private final Solver solver;
    private final List<ModeBridge> modes;
    private final float[] usualSource;

    /**
     * The correlation is that of each coefficient's two ends under the coupling, shaped [1, 1, coefficient]. The output
     * turns the last state into coefficients, and is the target's end until it is calibrated.
     */
    public Transport(
            SignalStream stream,
            Task task,
            Endpoints ends,
            Tensor correlation,
            CoefficientScaling output,
            Parameters parameters) {
        this.stream = stream;
        this.output = output;
        this.task = task;
        this.ends = ends;
        this.correlation = correlation;
        recipe = stream.recipe(task);
        modes = stream.bridges(recipe);
        path = ends.path(recipe, modes, correlation);
        network = new VelocityNetwork(stream, recipe, ends.importance(), parameters);
        solver = new Solver(path, recipe.solver(), recipe.steps());
        usualSource = stream.basis().restore(new float[][] {ends.source().mean()})[0];
    }

    /** With other parameters, and no more than so many solver steps. */
    public Transport with(Parameters parameters, int mostSteps) {
        return new Transport(
                stream.with(task, recipe.withSteps(Math.min(mostSteps, recipe.steps()))),
                task,
                ends,
                correlation,
                output,
                parameters);
    }

    /**
     * With each coefficient shifted and stretched so that what it makes of these sources has the targets' mean and
     * deviation. A few solver steps miss both by some percent.
     */
    public Transport calibrated(float[][] sources, float[][] targets, long seed) {
        float[][] made = carryEvenly(sources, seed, 0);
        return new Transport(
                stream,
                task,
                ends,
                correlation,
                output.corrected(CoefficientScaling.of(made), CoefficientScaling.of(targets)),
                network.parameters());
    }

    /** About how many multiplications one frame takes. */
    public long cost() {
        return network.cost() * recipe.steps() * (recipe.solver() == Solver.Method.MIDPOINT ? 2 : 1);
    }

    public SignalStream stream() {
        return stream;
    }

    public Task task() {
        return task;
    }

    public Endpoints ends() {
        return ends;
    }

    public Tensor correlation() {
        return correlation;
    }

    public CoefficientScaling output() {
        return output;
    }

    public ModePath path() {
        return path;
    }

    public VelocityNetwork network() {
        return network;
    }

    /** How many frames are best made at a time. More are spread over all cores. */
    public int batch() {
        return recipe.network() == Recipe.Network.RESIDUAL
                ? FRAME_ROWS
                : Math.max(1, ELEMENT_ROWS / stream.domain().size());
    }

    /** The samples of a seed from the index {@code first} on. */
    public float[][] sample(long seed, long first, int count) {
        return stream.basis().restore(carry(new float[count][stream.coefficients()], seed, first));
    }

    /** The matches of frames whose indexes start at {@code first}. Gaps are filled. */
    public float[][] match(long seed, long first, float[][] frames) {
        return stream.basis().restore(carry(coefficients(frames, usualSource), seed, first));
    }

    /** From rows of source coefficients, which are zeros for a prior, to rows of target coefficients. */
    public float[][] carry(float[][] sources, long seed, long first) {
        return carry(sources, SampleNoise.independent(seed), first);
    }

    /** The same with {@linkplain SampleNoise low-discrepancy noise} in a generator's two widest modes. */
    public float[][] carryEvenly(float[][] sources, long seed, long first) {
        List<Integer> widest = IntStream.range(0, stream.coefficients())
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -ends.target().deviation()[i]))
                .limit(task == Task.GENERATE && recipe.style() == Recipe.Style.WHITENED ? 2 : 0)
                .toList();
        return carry(sources, new SampleNoise(seed, widest), first);
    }

    private float[][] carry(float[][] sources, SampleNoise draws, long first) {
        return IntStream.range(0, (sources.length + batch() - 1) / batch())
                .parallel()
                .mapToObj(index -> {
                    int from = index * batch();
                    Tensor state = initialState(
                            Arrays.copyOfRange(sources, from, Math.min(sources.length, from + batch())),
                            draws,
                            first + from);
                    solve(solver, state, draws.seed(), first + from);
                    return output.restore(state);
                })
                .flatMap(Arrays::stream)
                .toArray(float[][]::new);
    }

    /** Of frames whose gaps are filled about a usual frame. */
    float[][] coefficients(float[][] frames, float[] usual) {
        return stream.basis()
                .project(Arrays.stream(frames)
                        .map(frame -> stream.filled(frame, usual))
                        .toArray(float[][]::new));
    }

    Tensor initialState(float[][] sources, SampleNoise draws, long first) {
        return ends.initialState(ends.noisy(sources, item -> draws.of(first + item)));
    }

    /** The noise along the path is unrelated to that of the start, whose numbers are not negative. */
    void solve(Solver steps, Tensor state, long seed, long first) {
        steps.solve(
                this::velocity,
                state,
                IntStream.range(0, recipe.process().sigma() > 0 ? state.batch() : 0)
                        .mapToObj(item -> Noise.of(seed, ~(first + item)))
                        .toList());
    }

    Tensor velocity(ArrayOps ops, Tensor state, double t) {
        return network.apply(ops, state, network.timeEmbedding().at(ops, t));
    }

    Solver solver() {
        return solver;
    }

    Recipe recipe() {
        return recipe;
    }

    List<ModeBridge> modes() {
        return modes;
    }

    float[] usualSource() {
        return usualSource;
    }

    /** How many of so many frames it makes in a second or two. */
    public int affordable(int most) {
        return (int) Math.min(most, Math.max(8, 25_000_000_000L / cost()));
    }
}
