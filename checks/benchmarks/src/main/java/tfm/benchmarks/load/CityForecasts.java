package tfm.benchmarks.load;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import tfm.benchmarks.bench.Bench;
import tfm.benchmarks.bench.Broker;
import tfm.benchmarks.bench.Figure;
import tfm.benchmarks.bench.SensorGrid;

/** Live forecasts of 40,000 sensors through Kafka, by this build and by an earlier release. A question makes this build draw members, which at this size are 33. */
public final class CityForecasts {
    private static final SensorGrid GRID = SensorGrid.CITY;
    private static final String NAME = "city";

    /** From then on a forecast finds the trials of its recent errors made. */
    private static final int WARM_UP = 24;

    /** Each of the three is timed for about half a minute. */
    private static final int MEASURED = 12;

    private static final int MEASURED_WITHOUT = 48;
    private static final int RELEASE_FRAMES = 4;

    private CityForecasts() {}

    public static List<Figure> measure(Bench bench, Bench release) throws IOException, InterruptedException {
        double without;
        double with;
        double theirs;
        try (Broker broker = new Broker(bench)) {
            try (ServedStream ours = new ServedStream(bench, broker, "ours.", NAME, row -> GRID.frame(0, row))) {
                start(ours, bench, bench.withAllParts(fitted(bench)));
                without = seconds(ours, WARM_UP, MEASURED_WITHOUT);
                ours.define(GRID.definition(bench, NAME, "questions: {all: {combine: mean}}"));
                with = seconds(ours, WARM_UP, MEASURED);
            }
            Bench roomy = release.with("TFM_STREAM_APP_OPTS", "-Xmx4g");
            try (ServedStream old = new ServedStream(roomy, broker, "theirs.", NAME, row -> GRID.frame(0, row))) {
                start(old, bench, fitted(release));
                theirs = seconds(old, RELEASE_FRAMES, RELEASE_FRAMES);
            }
        }
        String peer = "the release's 32 members";
        return List.of(
                new Figure(
                        "Forecasts of 40,000 sensors, without members", "a second", 1 / without, peer, 1 / theirs, 12),
                new Figure("The same with 33 members", "a second", 1 / with, peer, 1 / theirs, 3));
    }

    private static Path fitted(Bench build) throws IOException, InterruptedException {
        return build.with("TFM_OPTS", "-Xmx8g")
                .fitted(NAME, "forecast", GRID.definition(build, NAME, ""), GRID.history(build), 20);
    }

    private static void start(ServedStream served, Bench bench, Path model) throws IOException, InterruptedException {
        served.define(GRID.definition(bench, NAME, ""));
        served.publish(model);
        served.serve();
        served.send(SensorGrid.HISTORY, true, 0);
    }

    private static double seconds(ServedStream served, int warmUp, int measured) throws InterruptedException {
        served.send(warmUp, false, 0);
        served.checkThatTheModelServes();
        return served.send(measured, false, 0);
    }
}
