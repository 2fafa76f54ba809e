package tfm.streamapp.web;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tfm.avro.Forecast;
import tfm.avro.Match;
import tfm.avro.Score;
import tfm.avro.StepScore;
import tfm.core.history.Scaling;
import tfm.core.history.TimeGrid;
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
    private static final int SCENARIOS = 6;
    private static final int BANDS = 48;
    private static final int RANGE_SAMPLE = 20_000;

    StreamView.Live live() {
        List<SeriesSnapshot.Seen> frames = snapshot.frames();
        Scaling own = stream.definition().scalesRecently()
                ? Scaling.of(frames.stream().map(SeriesSnapshot.Seen::readings).toList(), stream.values())
                : null;
        Optional<Score> score = last(snapshot.scores())
                .filter(one -> one.getTime().equals(snapshot.newest().time()));
        return new StreamView.Live(
                frames.stream().map(frame -> frame.time().toEpochMilli()).toList(),
                frames.stream().map(frame -> frame.readings()[value]).toList(),
                snapshot.newest().readings(),
                spectrum(),
                steps(),
                own == null ? null : own.level(),
                own == null ? null : own.unit(),
                own == null ? range() : null,
                snapshot.forecasts().stream()
                        .map(one -> new StreamView.PointPath(
                                one.getTimes().stream()
                                        .map(Instant::toEpochMilli)
                                        .toList(),
                                path(one.getPoint())))
                        .toList(),
                last(snapshot.forecasts()).map(this::fan).orElse(null),
                score.map(Score::getAnomaly).orElse(null),
                score.map(one -> one.getAnomaly() < Anomaly.ALARM ? List.<String>of() : one.getSuspects())
                        .orElse(null),
                snapshot.match().flatMap(this::withSource).orElse(null));
    }

    private StreamView.Fan fan(Forecast forecast) {
        return new StreamView.Fan(
                forecast.getTime().toEpochMilli(),
                forecast.getModel(),
                forecast.getPoint(),
                forecast.getLevels(),
                forecast.getQuantiles().stream().map(this::path).toList(),
                scenarios());
    }

    private Optional<StreamView.MatchedFrame> withSource(Match match) {
        return last(snapshot.frames().stream()
                        .filter(frame -> frame.time().equals(match.getTime()))
                        .toList())
                .map(source -> new StreamView.MatchedFrame(source.readings(), match.getValues()));
    }

    private List<Float> path(List<List<Float>> steps) {
        return steps.stream().map(step -> step.get(value)).toList();
    }

    private List<List<Float>> scenarios() {
        int count = snapshot.members().stream()
                .mapToInt(step -> Math.min(SCENARIOS, step.members().length))
                .min()
                .orElse(0);
        return IntStream.range(0, count)
                .mapToObj(member -> snapshot.members().stream()
                        .map(step -> step.members()[member][value])
                        .toList())
                .toList();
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
        List<float[]> all = snapshot.frames().stream()
                .map(SeriesSnapshot.Seen::coefficients)
                .toList();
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

    /** For each step, the live error and coverage, and the error of repeating the last value, over the same frames. */
    private List<StreamView.StepErrors> steps() {
        if (snapshot.scores().isEmpty()) {
            return List.of();
        }
        TimeGrid grid = stream.grid(snapshot.newest().time());
        Map<Long, float[]> bySlot = snapshot.frames().stream()
                .collect(Collectors.toMap(
                        frame -> grid.slot(frame.time()), SeriesSnapshot.Seen::readings, (earlier, later) -> later));
        Map<Integer, List<double[]>> bySteps = new TreeMap<>();
        for (Score score : snapshot.scores()) {
            long slot = grid.slot(score.getTime());
            for (StepScore step : score.getSteps()) {
                float[] truth = bySlot.get(slot);
                float[] before = bySlot.get(slot - step.getStep());
                if (truth != null && before != null) {
                    IntStream.range(0, truth.length)
                            .mapToDouble(i -> Math.abs(truth[i] - before[i]))
                            .filter(Double::isFinite)
                            .average()
                            .ifPresent(baseline -> bySteps.computeIfAbsent(step.getStep(), key -> new ArrayList<>())
                                    .add(new double[] {step.getMae(), baseline, step.getCoverage()}));
                }
            }
        }
        return bySteps.entrySet().stream()
                .map(step -> {
                    IntToDoubleFunction mean = index -> step.getValue().stream()
                            .mapToDouble(one -> one[index])
                            .average()
                            .orElse(0);
                    return new StreamView.StepErrors(
                            step.getKey(), mean.applyAsDouble(0), mean.applyAsDouble(1), mean.applyAsDouble(2));
                })
                .toList();
    }

    private static <T> Optional<T> last(List<T> items) {
        return items.stream().reduce((earlier, later) -> later);
    }
}
