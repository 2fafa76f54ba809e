package tfm.streamapp.web;

import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import tfm.avro.Match;
import tfm.avro.Score;
import tfm.core.history.Scaling;
import tfm.core.score.Anomaly;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;
import tfm.streamapp.recent.SeriesSnapshot;

/**
 * Boils a series' recent past down to what the page draws.
 *
 * @param value the place in a frame that the page has chosen
 */
record SeriesView(SignalStream stream, SeriesSnapshot snapshot, int value) {
    private static final int BANDS = 48;
    private static final int RANGE_SAMPLE = 20_000;

    /** @param model that serves forecasts */
    StreamView.Live live(String model) {
        List<SeriesSnapshot.Seen> frames = snapshot.frames();
        Scaling own = stream.definition().scalesRecently()
                ? Scaling.of(frames.stream().map(SeriesSnapshot.Seen::readings).toList(), stream.values())
                : null;
        Optional<Score> score = last(snapshot.scores())
                .filter(one -> one.getTime().equals(snapshot.newest().time()));
        return new StreamView.Live(
                frames.stream().map(frame -> frame.time().toEpochMilli()).toList(),
                snapshot.newest().arrived().toEpochMilli(),
                frames.stream().map(frame -> frame.readings()[value]).toList(),
                snapshot.newest().readings(),
                spectrum(),
                LiveAccuracy.of(model, stream, snapshot),
                own == null ? null : own.level(),
                own == null ? null : own.unit(),
                own == null ? range() : null,
                snapshot.forecasts().stream()
                        .limit(Math.max(0, snapshot.forecasts().size() - 1))
                        .map(one ->
                                new StreamView.PointPath(Fan.millis(one.getTimes()), Fan.path(one.getPoint(), value)))
                        .toList(),
                last(snapshot.forecasts()).map(one -> Fan.of(one, value)).orElse(null),
                score.map(one -> one.getAnomaly() < Anomaly.ALARM ? List.<String>of() : one.getSuspects())
                        .orElse(null),
                snapshot.match().flatMap(this::withSource).orElse(null));
    }

    private Optional<StreamView.MatchedFrame> withSource(Match match) {
        return last(snapshot.frames().stream()
                        .filter(frame -> frame.time().equals(match.getTime()))
                        .toList())
                .map(source -> new StreamView.MatchedFrame(
                        source.time().toEpochMilli(), source.readings(), match.getValues()));
    }

    /** Of each channel, nearly all recent readings lie inside it. */
    private List<double[]> range() {
        int channels = stream.layout().channels();
        int stride = 1 + snapshot.frames().size() * stream.domain().size() / RANGE_SAMPLE;
        return IntStream.range(0, channels)
                .mapToObj(channel -> {
                    double[] sorted = IntStream.iterate(
                                    snapshot.frames().size() - 1, frame -> frame >= 0, frame -> frame - stride)
                            .mapToObj(frame -> snapshot.frames().get(frame).readings())
                            .flatMapToDouble(
                                    frame -> IntStream.range(0, stream.domain().size())
                                            .mapToDouble(element -> frame[element * channels + channel]))
                            .filter(Double::isFinite)
                            .sorted()
                            .toArray();
                    return sorted.length == 0
                            ? new double[] {0, 1}
                            : new double[] {sorted[sorted.length / 100], sorted[sorted.length - 1 - sorted.length / 100]
                            };
                })
                .toList();
    }

    /** As [frame][band of modes]: the mean square about each mode's own mean, which would otherwise drown all that moves. */
    private List<float[]> spectrum() {
        List<float[]> all = List.of(stream.basis()
                .project(snapshot.frames().stream()
                        .map(frame -> stream.domain().filled(frame.readings()))
                        .toArray(float[][]::new)));
        double[] means = IntStream.range(0, stream.coefficients())
                .mapToDouble(i -> all.size() == 1
                        ? 0
                        : all.stream().mapToDouble(frame -> frame[i]).average().orElse(0))
                .toArray();
        int bands = Math.min(BANDS, stream.basis().modes());
        IntUnaryOperator start =
                band -> band * stream.basis().modes() / bands * stream.layout().channels();
        return all.stream()
                .map(frame -> Tensor.floats(
                        bands,
                        band -> IntStream.range(start.applyAsInt(band), start.applyAsInt(band + 1))
                                .mapToDouble(i -> Math.pow(frame[i] - means[i], 2))
                                .average()
                                .orElse(0)))
                .toList();
    }

    private static <T> Optional<T> last(List<T> items) {
        return items.stream().reduce((earlier, later) -> later);
    }
}
