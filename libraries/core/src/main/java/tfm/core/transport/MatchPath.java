package tfm.core.transport;

import java.util.stream.IntStream;
import tfm.core.InputException;
import tfm.core.definition.Recipe;
import tfm.core.flow.ModeBridge;
import tfm.core.flow.Solver;
import tfm.core.tensor.Tensor;

/**
 * A match's way between its two ends: where a frame stands at a time, and where a target frame comes from. The state at a time is the bridge
 * between the two ends, plus the flow's own detour from the bridge between its first and last state. So what the start and the calibration
 * do at once is spread over the path, and the path meets both ends exactly. All rows are coefficients.
 */
public final class MatchPath {
    /** By how much of their size the targets may be missed when their sources are carried forward again. */
    private static final double TOLERATED_MISS = 0.25;

    private final Transport flow;
    private final double time;
    private final Solver whole;
    private final Solver part;

    /** A row for each frame. */
    public record Trips(float[][] sources, float[][] targets, float[][] detours) {}

    /** For the states at this time, from 0 to 1. */
    public MatchPath(Transport flow, double time) {
        this.flow = flow;
        this.time = time;
        whole = flow.solver();
        part = new Solver(flow.path(), flow.recipe().solver(), flow.recipe().steps(), time);
    }

    public Trips forward(float[][] sources, long seed, long first) {
        Tensor start = flow.initialState(sources, SampleNoise.independent(seed), first);
        Tensor finish = solved(whole, start, seed, first);
        return new Trips(
                sources, flow.output().restore(finish), detours(start, solved(part, start, seed, first), finish));
    }

    /** A flow with noise has no way back. */
    Trips backward(float[][] targets) {
        Tensor finish = flow.ends().stateOf(targets, flow.output());
        Tensor start = finish.map(value -> value);
        whole.undo(flow::velocity, start);
        Tensor again = solved(whole, start, 0, 0);
        double size = IntStream.range(0, finish.size())
                .mapToDouble(i -> 1e-6 + Math.pow(finish.data()[i], 2))
                .sum();
        double miss = IntStream.range(0, finish.size())
                .mapToDouble(i -> Math.pow(again.data()[i] - finish.data()[i], 2))
                .sum();
        if (!(Math.sqrt(miss / size) <= TOLERATED_MISS)) {
            throw new InputException(
                    "this flow's steps cannot be undone; fit it with more flow.steps or a lower flow.kappa, or with the two sides swapped");
        }
        return new Trips(flow.ends().sourcesOf(start), targets, detours(start, solved(part, start, 0, 0), finish));
    }

    /** The states of trips whose parts are all in the same units. */
    public float[][] states(Trips trips) {
        float[][] states = new float[trips.sources.length][flow.modes().size()];
        for (int i = 0; i < flow.modes().size(); i++) {
            double a = mode(i).sourceWeight(time);
            double b = mode(i).targetWeight(time);
            for (int item = 0; item < states.length; item++) {
                states[item][i] =
                        (float) (a * trips.sources[item][i] + b * trips.targets[item][i] + trips.detours[item][i]);
            }
        }
        return states;
    }

    private Tensor solved(Solver solver, Tensor start, long seed, long first) {
        Tensor state = start.map(value -> value);
        flow.solve(solver, state, seed, first);
        return state;
    }

    private float[][] detours(Tensor start, Tensor now, Tensor finish) {
        float[] first = flow.path().scale(0).data();
        float[] current = flow.path().scale(time).data();
        float[] last = flow.path().scale(1).data();
        float[][] detours = new float[start.batch()][first.length];
        for (int i = 0; i < first.length; i++) {
            double a = mode(i).sourceWeight(time);
            double b = mode(i).targetWeight(time);
            double forced = mode(i).forced(time) - b * mode(i).forced(1);
            for (int item = 0; item < detours.length; item++) {
                detours[item][i] = (float) (forced
                        + current[i] * now.get(0, item, i)
                        - a * first[i] * start.get(0, item, i)
                        - b * last[i] * finish.get(0, item, i));
            }
        }
        return detours;
    }

    private ModeBridge mode(int i) {
        return flow.recipe().style() == Recipe.Style.PAPER
                ? flow.modes().get(i)
                : flow.modes().get(i).capped();
    }
}
