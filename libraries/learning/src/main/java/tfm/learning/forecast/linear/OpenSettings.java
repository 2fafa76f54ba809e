package tfm.learning.forecast.linear;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import tfm.core.definition.ForecastSettings;
import tfm.core.forecast.linear.Detrending;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Origin;
import tfm.core.stream.SignalStream;

/** Settles the keys that a definition leaves to the fit, by cross-validation of quick linear forecasts. */
public final class OpenSettings {
    /** A longer context costs time in every forecast, so each doubling must gain this share of the squared error. */
    private static final double LEAST_GAIN = 0.01;

    /** A context spans no more than this share of the longest series. */
    private static final double MOST_SHARE = 0.125;

    /** Up to this length, the context is at least the horizon. The network gains from that even where the autoregression does not. */
    private static final int MATCHED_HORIZON = 48;

    private OpenSettings() {}

    /** The stream with its seasons and its context written out. The origins come series by series, each in the order of time. */
    public static SignalStream settle(SignalStream asked, List<ArrayHistory> series, List<Origin> all) {
        ForecastSettings settings = asked.definition().requireForecast();
        List<Duration> seasons = Objects.requireNonNullElseGet(
                settings.seasons(), () -> new SeasonChoice(series, Origins.of(asked, all)).choose());
        int context =
                Objects.requireNonNullElseGet(settings.fixedContext(), () -> context(asked, seasons, series, all));
        return with(asked, context, seasons);
    }

    private static int context(
            SignalStream asked, List<Duration> seasons, List<ArrayHistory> series, List<Origin> all) {
        int frames = series.stream().mapToInt(ArrayHistory::size).max().orElseThrow();
        List<Integer> roomy = ForecastSettings.CONTEXTS.stream()
                .filter(length ->
                        length <= Math.min(MOST_SHARE * frames, (double) Effort.MEASURE.numbers() / asked.values()))
                .toList();
        int wanted = Math.min(asked.definition().requireForecast().horizon(), MATCHED_HORIZON);
        List<Integer> lengths =
                roomy.stream().filter(length -> length >= wanted).toList();
        if (lengths.size() < 2) {
            return roomy.isEmpty() ? ForecastSettings.CONTEXTS.get(0) : roomy.get(roomy.size() - 1);
        }
        Origins origins = Origins.of(with(asked, lengths.get(lengths.size() - 1), seasons), all);
        Detrending detrending = new DetrendingFit(series, origins).fit(null);
        double[] shares = AutoregressionFit.shares(detrending, origins.informed(detrending), lengths);
        double kept = 1 - Math.max(LEAST_GAIN, origins.minimumImprovement());
        int best = 0;
        for (int next = 1; next < shares.length; next++) {
            best = shares[next] < shares[best] * Math.pow(kept, next - best) ? next : best;
        }
        return lengths.get(best);
    }

    private static SignalStream with(SignalStream stream, int context, List<Duration> seasons) {
        return stream.under(
                stream.definition().with(stream.definition().requireForecast().choosing(context, seasons)));
    }
}
