package tfm.core.forecast.quantile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import tfm.core.definition.StreamDefinition;
import tfm.core.forecast.linear.Context;
import tfm.core.forecast.linear.Detrending;
import tfm.core.forecast.linear.LinearForecast;
import tfm.core.forecast.marginal.Knots;
import tfm.core.forecast.marginal.Marginals;
import tfm.core.tensor.Tensor;

/** Puts together what the {@link QuantileNetwork} sees at an origin, from blocks that each add some columns. */
public final class Features {
    /** A correction is seen in multiples of the step's spread, up to this many, and times the gain. */
    private static final float LIMIT = 30;

    private static final float GAIN = 0.3f;

    /** The lead time is seen as its decay over so many steps. */
    private static final double[] LEADS = {1.5, 4, 12};

    private final StreamDefinition definition;
    private final PastFeatures past;
    private final CovariateFeatures covariates;

    /** The features of all values at one origin. */
    public static final class OfOrigin {
        private final Columns element = new Columns();
        private final List<Columns> steps = new ArrayList<>();
        private final List<Columns> terms = new ArrayList<>();

        private OfOrigin() {}

        Inputs inputs() {
            List<String> all = terms.get(0).names();
            return new Inputs(element.names(), steps.get(0).names(), all.subList(0, all.size() - (Knots.COUNT - 1)));
        }

        /** For so many rows of origins like this one. */
        public Batch batch(int rows) {
            return new Batch(
                    new int[rows],
                    new Tensor(rows, 1, element.width()),
                    new Tensor(rows, steps.size(), steps.get(0).width()),
                    new Tensor(rows, steps.size(), terms.get(0).width()));
        }

        /** Writes a row for each of these values, from a row on. */
        public Batch write(int[] values, Batch batch, int firstRow) {
            System.arraycopy(values, 0, batch.values, firstRow, values.length);
            element.write(values, batch.element, firstRow, 0);
            for (int index = 0; index < steps.size(); index++) {
                steps.get(index).write(values, batch.step, firstRow, index);
                terms.get(index).write(values, batch.terms, firstRow, index);
            }
            return batch;
        }
    }

    /**
     * A row is one value at one origin.
     *
     * @param values that of each row
     * @param element as [row, 1, feature]
     * @param step as [row, step, feature]
     * @param terms what the network weighs: the {@link Corrections}, the spread, and the distances between the knots that it
     *     starts from, as [row, step, term]
     */
    public record Batch(int[] values, Tensor element, Tensor step, Tensor terms) {}

    Features(Detrending detrending) {
        definition = detrending.stream().definition();
        covariates = new CovariateFeatures(detrending.stream());
        past = new PastFeatures(detrending.stream());
    }

    /** Given the distributions that the network starts from. */
    public OfOrigin of(LinearForecast linear, Marginals start) {
        Context context = linear.context();
        CalendarFeatures calendar = new CalendarFeatures(context.profiles().profiles());
        OfOrigin features = new OfOrigin();
        past.addOwn(context, features.element);
        past.addNeighbors(context, features.element);
        calendar.add(context.origin().time(-1), features.element);
        covariates.add(context.profiles().effects(), -1, features.element);
        Corrections corrections = new Corrections(linear, definition);
        for (int index = 0; index < linear.steps().length; index++) {
            int step = linear.steps()[index];
            Columns seen = new Columns();
            Columns terms = new Columns();
            addStart(start, context.upsets().stretch(), index, corrections, seen, terms);
            int evidence = context.profiles().evidence(step);
            seen.about("evidence").add(evidence == 0);
            seen.add(1 / (1.0 + evidence));
            seen.about("lead").add((double) step / definition.requireForecast().horizon());
            Arrays.stream(LEADS).forEach(lead -> seen.add(Math.exp(-step / lead)));
            calendar.add(context.origin().time(step), seen);
            covariates.add(context.profiles().effects(), step, seen);
            features.steps.add(seen);
            features.terms.add(terms);
        }
        return features;
    }

    private static void addStart(
            Marginals start, float[] stretch, int index, Corrections corrections, Columns seen, Columns terms) {
        Tensor knots = start.knots();
        int values = knots.elements();
        float[] spread = new float[values];
        float[] center = new float[values];
        float[] level = new float[values];
        float[] logSpread = new float[values];
        float[] clearance = new float[values];
        float[][] distances = new float[Knots.COUNT - 1][values];
        for (int i = 0; i < values; i++) {
            int at = knots.offset(i, index);
            float median = knots.data()[at + Knots.MEDIAN];
            spread[i] = Math.max(Float.MIN_NORMAL, Knots.spread(knots.data(), at, Float.NEGATIVE_INFINITY));
            center[i] =
                    Math.max(median, start.scaling().standardize(i, start.kind().lowest()));
            level[i] = Columns.capped(5, center[i]);
            logSpread[i] = Columns.capped(4, 0.5f * (float) Math.log(4 * spread[i] / stretch[i]));
            clearance[i] = 0.5f * Columns.capped(6, (median - start.floor(i)) / spread[i]) - 3;
            for (int knot = 0; knot < distances.length; knot++) {
                distances[knot][i] = knots.data()[at + knot + 1] - knots.data()[at + knot];
            }
        }
        corrections.from(center, index, (subject, direction) -> {
            float[] relative = new float[values];
            float[] term = new float[values];
            for (int i = 0; i < values; i++) {
                relative[i] = Float.isNaN(direction[i]) ? 0 : GAIN * Columns.capped(LIMIT, direction[i] / spread[i]);
                term[i] = relative[i] * spread[i];
            }
            seen.about(subject).add(relative);
            terms.about(subject).add(term);
        });
        seen.about("level").add(level);
        seen.about("spread").add(logSpread);
        seen.about("clearance").add(clearance);
        terms.about("spread").add(spread);
        Arrays.stream(distances).forEach(terms::add);
    }
}
