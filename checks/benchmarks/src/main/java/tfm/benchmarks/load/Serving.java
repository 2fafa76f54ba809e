package tfm.benchmarks.load;

import java.io.IOException;
import java.util.List;
import tfm.benchmarks.bench.Bench;
import tfm.benchmarks.bench.Broker;
import tfm.benchmarks.bench.Figure;

/**
 * Live pems08 forecasts through Kafka, by this build and by an earlier release. Each has its own model and stream-app, and five weeks of history.
 * They take turns on bursts of frames, and the first turns warm up.
 */
public final class Serving {
    private static final int HISTORY = 10_000;
    private static final int BURST = 500;
    private static final int WARM_UPS = 4;
    private static final int TURNS = 7;

    private Serving() {}

    public static List<Figure> measure(Bench bench, Bench release) throws IOException, InterruptedException {
        List<float[]> frames = bench.pems08();
        List<Bench> builds = List.of(bench, release);
        double[][] rates = new double[2][TURNS];
        double[] kilobytes = new double[2];
        try (Broker broker = new Broker(bench);
                ServedStream ours = new ServedStream(bench, broker, "ours.", "pems08", frames::get);
                ServedStream theirs = new ServedStream(release, broker, "theirs.", "pems08", frames::get)) {
            List<ServedStream> sides = List.of(ours, theirs);
            for (int side = 0; side < 2; side++) {
                sides.get(side).define(bench.data().resolve("pems08/stream.yaml"));
                sides.get(side).publish(builds.get(side).fittedForecaster());
                sides.get(side).serve();
                sides.get(side).send(HISTORY, true, 0);
            }
            broker.putOffCompaction();
            for (int turn = 0; turn < TURNS; turn++) {
                for (int side = 0; side < 2; side++) {
                    ServedStream served = sides.get(side);
                    long stored = served.storedBytes();
                    rates[side][turn] = 1 / served.send(BURST, false, 0);
                    kilobytes[side] += (served.storedBytes() - stored) / 1e3 / BURST / TURNS;
                }
            }
            sides.forEach(ServedStream::checkThatTheModelServes);
        }
        return List.of(
                new Figure(
                        "Live pems08 forecasts",
                        "a second",
                        Figure.warm(rates[0], WARM_UPS),
                        "the release",
                        Figure.warm(rates[1], WARM_UPS),
                        3),
                new Figure("Stored for each", "kB", kilobytes[0], "the release", kilobytes[1], 0.4));
    }
}
