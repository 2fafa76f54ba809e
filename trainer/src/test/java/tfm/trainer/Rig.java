package tfm.trainer;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.TimeUnit;
import tfm.avro.RefitOutcome;
import tfm.avro.Spectrum;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogStream;
import tfm.catalog.SmallStreams;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.FakeKafka;
import tfm.catalog.refit.Refits;
import tfm.catalog.report.StreamStatus;
import tfm.core.simulation.RoadSimulator;
import tfm.learning.DeviceChoice;
import tfm.learning.Learner;
import tfm.wire.codec.Floats;
import tfm.wire.codec.SingleObject;

/** A trainer on a {@link FakeKafka}, whose fits run only when the test lets them. */
final class Rig {
    static final int MOST_SERIES = 2;
    final FakeKafka kafka = FakeKafka.withTopics();
    final Cluster cluster = kafka.cluster();
    private final Catalog catalog = new Catalog(cluster);
    private final Deque<Runnable> fits = new ArrayDeque<>();
    private Trainer trainer;

    Rig() {
        restart();
    }

    /** As after a crash: the trainer before it gets no chance to close. */
    void restart() {
        fits.clear();
        trainer = new Trainer(
                cluster, Learner.on(DeviceChoice.CPU), new QueuedFits(), new SimpleMeterRegistry(), MOST_SERIES);
    }

    void stop() {
        trainer.close();
    }

    Catalog catalog() {
        catalog.catchUp();
        return catalog;
    }

    /** Simulated traffic. */
    static float[][] frames(long seed, int count) {
        return Arrays.stream(new RoadSimulator(seed).next(count))
                .map(frame -> Arrays.copyOf(frame, SmallStreams.SENSORS))
                .toArray(float[][]::new);
    }

    /** As the stream-app would project them, from the first slot on. */
    void send(CatalogStream stream, float[][] frames) {
        send(stream, "a", frames);
    }

    void send(CatalogStream stream, String series, float[][] frames) {
        for (int row = 0; row < frames.length; row++) {
            kafka.append(
                    "tfm.spectra",
                    stream.key(series),
                    SingleObject.encode(new Spectrum(
                            stream.name(),
                            stream.incarnation(),
                            series,
                            RoadSimulator.START.plus(RoadSimulator.PERIOD.multipliedBy(row)),
                            stream.signalStream().layout().id(),
                            "",
                            List.of(),
                            Floats.list(frames[row]),
                            List.of(),
                            0,
                            true,
                            null,
                            0,
                            0,
                            false)));
        }
    }

    /** Five seconds of the trainer's loop, in which no fit ends. */
    void poll() {
        for (int second = 0; second < 5; second++) {
            trainer.runOnce();
            kafka.advance(Duration.ofSeconds(1));
        }
    }

    /** Runs the fit that began last to its end, and polls on. */
    void finishFit() {
        fits.removeLast().run();
        poll();
    }

    RefitOutcome refit(CatalogStream stream) {
        request(stream);
        finishFit();
        return outcomes(stream).get(0);
    }

    void request(CatalogStream stream) {
        Refits.request(cluster, stream, null, null);
        poll();
    }

    /** Of the stream's first task, newest first. */
    List<RefitOutcome> outcomes(CatalogStream stream) {
        return catalog()
                .snapshot()
                .outcomes(stream, stream.definition().tasks().iterator().next());
    }

    StreamStatus.TaskStatus status(CatalogStream stream) {
        return StreamStatus.of(catalog(), stream).tasks().get(0);
    }

    private final class QueuedFits extends AbstractExecutorService {
        @Override
        public void execute(Runnable fit) {
            fits.add(fit);
        }

        @Override
        public void shutdown() {
            fits.clear();
        }

        @Override
        public List<Runnable> shutdownNow() {
            shutdown();
            return List.of();
        }

        @Override
        public boolean isShutdown() {
            return false;
        }

        @Override
        public boolean isTerminated() {
            return false;
        }

        @Override
        public boolean awaitTermination(long timeout, TimeUnit unit) {
            return true;
        }
    }
}
