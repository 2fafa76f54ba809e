package tfm.core.forecast;

import java.util.Arrays;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import tfm.core.domain.Layout;
import tfm.core.flow.Noise;
import tfm.core.forecast.marginal.Knots;
import tfm.core.forecast.marginal.Marginals;
import tfm.core.history.History;
import tfm.core.history.MappedHistory;
import tfm.core.history.Origin;
import tfm.core.history.Scaling;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/**
 * A model of other elements, serving a stream until its refit ends. The elements that both have keep their forecasts, and
 * each new one is {@linkplain NeighborEstimate borrowed} from its neighbors.
 *
 * @param fitted what the forecaster was fitted under
 * @param reset elements that count as new although the model has them
 */
public record StandIn(SignalStream stream, SignalStream fitted, Forecaster forecaster, Set<String> reset)
        implements Forecaster {
    @Override
    public Scenarios draw(Origin origin, int members, Noise noise) {
        Layout layout = stream.layout();
        int[] newcomers = IntStream.range(0, stream.values())
                .filter(value -> isNew(layout.elements().get(value / layout.channels())))
                .toArray();
        NeighborEstimate borrowing = NeighborEstimate.of(
                stream,
                newcomers,
                origin.recent(Baseline.reach(stream.definition().requireForecast())));
        Scenarios theirs = forecaster.forecast(
                fitted.definition().with(stream.definition().holidays()),
                new Origin(asFitted(origin.history(), newcomers), origin.slot()),
                members,
                Float.floatToIntBits(noise.next()));
        UnaryOperator<float[][]> adopted = path -> Arrays.stream(path)
                .map(frame -> borrowing.filled(layout.adopt(fitted.layout(), frame)))
                .toArray(float[][]::new);
        Scenarios ours = new Scenarios(
                adopted.apply(theirs.point()),
                Arrays.stream(theirs.members()).map(adopted).toArray(float[][][]::new));
        for (float[][] path : ours.members()) {
            for (int k = 0; k < newcomers.length; k++) {
                float miss = borrowing.deviation()[k] * noise.next();
                for (float[] frame : path) {
                    frame[newcomers[k]] += miss;
                }
            }
        }
        return new Scenarios(ours.point(), ours.members(), () -> marginals(theirs, adopted, borrowing))
                .doubting(doubted(theirs));
    }

    private Marginals marginals(Scenarios theirs, UnaryOperator<float[][]> adopted, NeighborEstimate borrowing) {
        float[][][] knots = Arrays.stream(theirs.latentQuantiles(Knots.levels()))
                .map(adopted)
                .toArray(float[][][]::new);
        IntStream.range(0, Knots.COUNT)
                .forEach(knot -> widen(knots[knot], knots[Knots.MEDIAN], borrowing, Knots.score(knot)));
        int steps = knots[0].length;
        return new Marginals(
                stream.definition().kind(),
                Scaling.identity(stream.values()),
                IntStream.range(0, steps).toArray(),
                Tensor.of(
                        stream.values(),
                        steps,
                        Knots.COUNT,
                        i -> knots[i % Knots.COUNT][i / Knots.COUNT % steps][i / Knots.COUNT / steps]),
                new int[0]);
    }

    private int[] doubted(Scenarios theirs) {
        float[] marks = new float[fitted.values()];
        Arrays.stream(theirs.doubted()).forEach(value -> marks[value] = 1);
        float[] ours = stream.layout().adopt(fitted.layout(), marks);
        return IntStream.range(0, ours.length).filter(value -> ours[value] == 1).toArray();
    }

    /** The neighbors' spread and a newcomer's distance from them are independent. */
    private static void widen(float[][] quantile, float[][] point, NeighborEstimate borrowing, double score) {
        for (int step = 0; step < point.length; step++) {
            for (int k = 0; k < borrowing.newcomers().length; k++) {
                int value = borrowing.newcomers()[k];
                double reach = Math.hypot(
                        quantile[step][value] - point[step][value],
                        score * borrowing.deviation()[k]);
                quantile[step][value] = (float) (point[step][value] + Math.signum(score) * reach);
            }
        }
    }

    private boolean isNew(String element) {
        return reset.contains(element) || fitted.layout().indexOf(element) < 0;
    }

    /** To the model, an element that is gone or was reset is silent. */
    private History asFitted(History history, int[] newcomers) {
        int channels = stream.layout().channels();
        int[] sources = IntStream.range(0, fitted.values())
                .map(value -> channels
                                * stream.layout()
                                        .indexOf(fitted.layout().elements().get(value / channels))
                        + value % channels)
                .map(source -> Arrays.binarySearch(newcomers, source) < 0 ? source : -1)
                .toArray();
        return new MappedHistory(
                history,
                (slot, frame) -> Tensor.floats(sources.length, i -> sources[i] < 0 ? Float.NaN : frame[sources[i]]));
    }
}
