package tfm.core.transport;

import tfm.core.definition.Recipe;
import tfm.core.flow.ModeBridge;
import tfm.core.flow.Solver;
import tfm.core.tensor.Tensor;

/** A match's way between its two ends: where a frame stands at a time, and where a target frame comes from. */
public final class MatchPath {
    private final Transport flow;
    private final double time;
    private final Solver whole;
    private final Solver part;

    /** For the states at this time, from 0 to 1. */
    public MatchPath(Transport flow, double time) {
        this.flow = flow;
        this.time = time;
        Recipe recipe = flow.recipe();
        whole = new Solver(flow.path(), recipe.solver(), recipe.steps());
        part = new Solver(flow.path(), recipe.solver(), recipe.steps(), time);
    }

    /** From rows of source coefficients. */
    public float[][] forward(float[][] sources, long seed, long first) {
        return flow.inBatches(sources, (rows, from) -> {
            Tensor start = flow.initialState(rows, seed, first + from);
            Tensor finish = solved(whole, start, seed, first + from);

            return between(rows, flow.output().restore(finish), start, solved(part, start, seed, first + from), finish);
        });
    }

    /** From rows of target coefficients. A flow with noise has no way back. */
    float[][] backward(float[][] targets) {
        FullStart full = flow.ends().start();
        FullStart inverse = full == null ? null : full.inverse();
        return flow.inBatches(targets, (rows, from) -> {
            Tensor finish = flow.ends().stateOf(rows, flow.output());
            Tensor start = finish.map(value -> value);
            whole.undo(flow::velocity, start);
            Tensor standardized = start.map(value -> value);
            if (inverse != null) {
                inverse.apply(standardized);
            }
            float[][] sources = flow.ends().unliftedSource().restore(standardized);
            return time == 0 ? sources : between(sources, rows, start, solved(part, start, 0, 0), finish);
        });
    }

    private Tensor solved(Solver solver, Tensor start, long seed, long first) {
        Tensor state = start.map(value -> value);
        flow.solve(solver, state, seed, first);
        return state;
    }

    /**
     * The bridge between the two ends, plus the flow's own detour from the bridge between its first and last state. So what the start and the
     * calibration do at once is spread over the path, and the path meets both ends exactly.
     */
    private float[][] between(float[][] sources, float[][] targets, Tensor start, Tensor now, Tensor finish) {
        float[] first = flow.path().scale(0).data();
        float[] current = flow.path().scale(time).data();
        float[] last = flow.path().scale(1).data();
        float[][] states = new float[sources.length][first.length];
        for (int i = 0; i < first.length; i++) {
            ModeBridge mode = flow.recipe().style() == Recipe.Style.PAPER
                    ? flow.modes().get(i)
                    : flow.modes().get(i).capped();
            double a = mode.sourceWeight(time);
            double b = mode.targetWeight(time);
            double forced = mode.forced(time) - b * mode.forced(1);
            for (int item = 0; item < states.length; item++) {
                states[item][i] = (float) (forced
                        + current[i] * now.get(0, item, i)
                        + a * (sources[item][i] - first[i] * start.get(0, item, i))
                        + b * (targets[item][i] - last[i] * finish.get(0, item, i)));
            }
        }
        return states;
    }
}
