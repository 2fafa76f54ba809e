package tfm.learning.transport;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.Recipe;
import tfm.core.definition.Task;
import tfm.core.distance.EntropicTransport;
import tfm.core.distance.OptimalTransport;
import tfm.core.flow.ModeBridge;
import tfm.core.flow.Noise;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;
import tfm.core.transport.Endpoints;
import tfm.learning.FitException;

/**
 * Draws batches of sources and targets under a coupling, as states at t = 0 and t = 1. The OT couplings minimize the cost of
 * Proposition 4. Only its cross term depends on the pairing, so they maximize {@code Σ (r / sinh r) y0 y1} over the modes. With
 * noise σ they are entropic, as the Schrödinger bridge's coupling is.
 */
public final class MinibatchCoupling {
    /** Full OT solves blocks of at most so many frames a side, since its work grows with their cube. */
    private static final int BLOCK = 4096;

    private static final int CORRELATION_PAIRS = 4096;

    private final Endpoints ends;
    private final Recipe recipe;
    private final Tensor affinity;
    private final double entropyWeight;
    private final Sides sides;
    private final SplittableRandom random;
    private final Noise noise;
    private @Nullable Plan plan;
    private long batchesLeft;

    /** The best way to pair all noisy sources with all targets. */
    private record Plan(float[][] sources, List<OptimalTransport.Move> moves, double[] cumulativeMass) {}

    /** Rows of coefficients. A prior's source is one row of zeros. */
    public record Sides(float[][] sources, float[][] targets) {
        /** So many sources, evenly spaced. They repeat if there are fewer. */
        float[][] sources(int count) {
            return IntStream.range(0, count)
                    .mapToObj(i -> sources[(int) ((long) i * sources.length / count)])
                    .toArray(float[][]::new);
        }

        /** The ends of a flow between these sides, with independent modes. */
        Endpoints ends(SignalStream stream, Task task) {
            return task == Task.GENERATE
                    ? Endpoints.generating(stream, targets)
                    : Endpoints.matching(stream, sources, targets);
        }
    }

    /** Shaped [1, item, coefficient], with partners at the same item. */
    record Pairs(Tensor start, Tensor finish) {}

    MinibatchCoupling(SignalStream stream, Recipe recipe, Endpoints ends, Sides sides, SplittableRandom random) {
        this.ends = ends;
        this.recipe = recipe;
        this.sides = sides;
        this.random = random;
        List<ModeBridge> modes = stream.bridges(recipe);
        affinity = ends.affinity(modes);
        entropyWeight = ends.entropyWeight(modes, recipe.process().sigma());
        noise = new Noise(random.nextLong());
    }

    /** A batch that any thread can make, with random numbers of its own. */
    Supplier<Pairs> next() {
        SplittableRandom own = random.split();
        if (recipe.coupling() != Recipe.Coupling.OT_FULL) {
            return () -> fresh(own);
        }
        Plan current = plan();
        return () -> planned(current, own);
    }

    private Pairs fresh(RandomGenerator own) {
        Noise jitter = new Noise(own.nextLong());
        Tensor start = ends.initialState(ends.noisy(drawn(sides.sources, own), item -> coefficient -> jitter.next()));
        float[][] targets = drawn(sides.targets, own);
        if (recipe.coupling() == Recipe.Coupling.OT) {
            float[][] unpaired = targets.clone();
            moves(costs(start, ends.finalState(unpaired)), own)
                    .forEach(move -> targets[move.row()] = unpaired[move.column()]);
        }
        return new Pairs(start, ends.finalState(targets));
    }

    /** ρ of each coefficient, kept from 0 to 1. Only the whitened bridge uses it. */
    Tensor correlation() {
        int width = affinity.width();
        double[] sums = new double[width];
        int count = 0;
        while (recipe.style() == Recipe.Style.WHITENED
                && recipe.coupling() != Recipe.Coupling.INDEPENDENT
                && count < CORRELATION_PAIRS) {
            Pairs pairs = next().get();
            for (int i = 0; i < pairs.start.size(); i++) {
                sums[i % width] += pairs.start.data()[i] * pairs.finish.data()[i];
            }
            count += recipe.batch();
        }
        int pairs = Math.max(1, count);
        return Tensor.of(1, 1, width, i -> Math.max(0, Math.min(1, sums[i] / pairs)));
    }

    private float[][] drawn(float[][] rows, RandomGenerator own) {
        return pick(rows, own.ints(recipe.batch(), 0, rows.length).toArray());
    }

    /** If sources get noise or partners are drawn, the plan is renewed now and then with fresh noise, or the network would memorize it. */
    private Plan plan() {
        if (plan == null || batchesLeft-- == 0) {
            plan = planAll();
            boolean noiseless = entropyWeight == 0 && Arrays.equals(ends.noise(), new float[affinity.width()]);
            batchesLeft = noiseless
                    ? Long.MAX_VALUE
                    : (long) plan.moves.size() * Math.min(BLOCK, plan.moves.size()) / recipe.batch() / recipe.batch();
        }
        return plan;
    }

    private Pairs planned(Plan plan, RandomGenerator own) {
        float[][] sources = new float[recipe.batch()][];
        float[][] targets = new float[recipe.batch()][];
        for (int item = 0; item < sources.length; item++) {
            int place = Arrays.binarySearch(
                    plan.cumulativeMass, own.nextDouble() * plan.cumulativeMass[plan.moves.size() - 1]);
            OptimalTransport.Move move = plan.moves.get(place < 0 ? -place - 1 : place);
            sources[item] = plan.sources[move.row()];
            targets[item] = sides.targets[move.column()];
        }
        return new Pairs(ends.initialState(sources), ends.finalState(targets));
    }

    private Plan planAll() {
        float[][] sources = ends.noisy(sides.sources, item -> coefficient -> noise.next());
        List<OptimalTransport.Move> moves = new ArrayList<>();
        int blocks = (Math.max(sources.length, sides.targets.length) + BLOCK - 1) / BLOCK;
        for (int block = 0; block < blocks; block++) {
            int[] rows = block(sources.length, block, blocks);
            int[] columns = block(sides.targets.length, block, blocks);
            moves(costs(ends.initialState(pick(sources, rows)), ends.finalState(pick(sides.targets, columns))), random)
                    .forEach(move -> moves.add(
                            new OptimalTransport.Move(rows[move.row()], columns[move.column()], move.mass())));
        }
        double[] cumulative =
                moves.stream().mapToDouble(OptimalTransport.Move::mass).toArray();
        for (int i = 1; i < cumulative.length; i++) {
            cumulative[i] += cumulative[i - 1];
        }
        return new Plan(sources, moves, cumulative);
    }

    private List<OptimalTransport.Move> moves(double[][] costs, RandomGenerator own) {
        return entropyWeight == 0 ? OptimalTransport.plan(costs) : EntropicTransport.draw(costs, entropyWeight, own);
    }

    /** The terms of the transport cost that depend on the pairing. */
    private double[][] costs(Tensor start, Tensor finish) {
        try (ArrayOps ops = ArrayOps.open()) {
            Tensor gains = ops.dense(ops.multiply(start, affinity), finish.transposed(), null);
            double[][] costs = new double[gains.batch()][gains.width()];
            for (int row = 0; row < costs.length; row++) {
                for (int column = 0; column < gains.width(); column++) {
                    costs[row][column] = -gains.get(0, row, column);
                    if (!Double.isFinite(costs[row][column])) {
                        throw new FitException(
                                "the transport costs overflow; scale the frames down, or use the whitened recipe");
                    }
                }
            }
            return costs;
        }
    }

    /** Every so-manyth frame, or all of a side that is small enough. */
    private static int[] block(int size, int block, int blocks) {
        return IntStream.range(0, size)
                .filter(i -> size <= BLOCK || i % blocks == block)
                .toArray();
    }

    private static float[][] pick(float[][] rows, int[] indexes) {
        return Arrays.stream(indexes).mapToObj(i -> rows[i]).toArray(float[][]::new);
    }
}
