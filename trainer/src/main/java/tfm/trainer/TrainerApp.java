package tfm.trainer;

import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.QuarkusApplication;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.annotations.QuarkusMain;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tfm.catalog.NewerFormatException;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.ParentWatchdog;
import tfm.catalog.client.TopicSettings;
import tfm.core.InputException;
import tfm.learning.FitException;
import tfm.learning.Learner;
import tfm.service.Service;
import tfm.service.Startup;

/** Loads PyTorch, waits for Kafka, and turns the {@link Trainer} until the process is told to stop. */
@QuarkusMain
@Singleton
public class TrainerApp implements QuarkusApplication, Service {
    private static final Logger LOG = LoggerFactory.getLogger(TrainerApp.class);
    private static final Duration CLOSING_TIME = Duration.ofSeconds(5);
    private static final Duration PAUSE_AFTER_TROUBLE = Duration.ofSeconds(2);

    private final TrainerSettings settings;
    private final MeterRegistry meters;
    private final CountDownLatch stopping = new CountDownLatch(1);
    private final CountDownLatch stopped = new CountDownLatch(1);
    private volatile @Nullable Cluster connected;
    private volatile @Nullable String obstacle = "starting";

    TrainerApp(TrainerSettings settings, MeterRegistry meters) {
        this.meters = meters;
        this.settings = settings;
    }

    @Override
    public int run(String... arguments) throws InterruptedException {
        ParentWatchdog.holdIfSupervised();
        try {
            KafkaSettings kafka = Startup.kafka(System.getenv());
            TopicSettings topics = TopicSettings.of(System.getenv());
            Learner learner = Learner.on(settings.device());
            LOG.info("Training on {}", learner.device());
            io.micrometer.core.instrument.Gauge.builder("tfm.trainer.device", () -> 1)
                    .tag("device", learner.device().startsWith("GPU") ? "cuda" : "cpu")
                    .register(meters);
            obstacle = "waiting for Kafka";
            try (Cluster cluster = Cluster.connectPatiently(kafka)) {
                connected = cluster;
                cluster.createTopics(topics);
                work(cluster, learner);
            }
            return 0;
        } catch (InputException | FitException | KafkaException e) {
            return Startup.failed(e);
        } finally {
            stopped.countDown();
        }
    }

    @Override
    public String checkName() {
        return "trainer";
    }

    @Override
    public Optional<String> obstacle() {
        Cluster asked = connected;
        return asked != null && !asked.answers() ? Optional.of("waiting for Kafka") : Optional.ofNullable(obstacle);
    }

    void stop(@Observes ShutdownEvent event) throws InterruptedException {
        stopping.countDown();
        if (!stopped.await(CLOSING_TIME.toMillis(), TimeUnit.MILLISECONDS)) {
            LOG.debug("Stopping without leaving the consumer group");
        }
    }

    private void work(Cluster cluster, Learner learner) throws InterruptedException {
        ExecutorService fitter = Executors.newFixedThreadPool(2, work -> new Thread(work, "fit"));
        try (Trainer trainer = new Trainer(cluster, learner, fitter, meters, settings.maxSeries())) {
            while (!stopping.await(obstacle == null ? 0 : PAUSE_AFTER_TROUBLE.toMillis(), TimeUnit.MILLISECONDS)) {
                try {
                    trainer.runOnce();
                    obstacle = null;
                } catch (NewerFormatException e) {
                    throw e;
                } catch (KafkaException e) {
                    obstacle = "Kafka: " + e.getMessage();
                    LOG.warn("Trouble with Kafka, and trying again: {}", e.getMessage());
                }
            }
        }
    }
}
