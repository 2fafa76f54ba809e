package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import tfm.avro.Forecast;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.Topic;
import tfm.catalog.client.TopicSettings;
import tfm.wire.codec.SingleObject;

/**
 * Kills, pauses and moves real processes while input flows. {@code -Dtfm.faults=N} sets how many faults there are,
 * {@code -Dtfm.seed} their order, and {@code -Dtfm.brokers=3} the size of the cluster. By default a stream-app and a trainer are
 * killed once each, on the shared broker. A longer run has brokers of its own, two trainers, and every kind of fault in turn.
 */
@Order(0)
class FaultsTest {
    private static final int FAULTS = Integer.getInteger("tfm.faults", 2);
    private static final boolean LONG = FAULTS > 2;
    private static final int BROKERS = LONG ? Integer.getInteger("tfm.brokers", 1) : 1;
    private static final Duration ROUND = Duration.ofSeconds(2);
    private static final int MOST_ROUNDS_BEHIND = 100;

    /** So many rounds are sent just before a fault, which then finds work under way. */
    private static final int BURST = 10;

    private static final String LEARNING =
            "domain: {grid: [2, 3]}\ngenerate: {}\nrefit: {minFrames: 100000}\nflow: {training: {width: %d, batch: 8, iterations: %d}}";

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path folder;

    private final Random random = new Random(Long.getLong("tfm.seed", 1));
    private final Map<Fault, LongSummaryStatistics> resumed = new TreeMap<>();
    private final List<TfmProcess> started = new ArrayList<>();
    private Brokers brokers;
    private Stack stack;
    private Workload workload;
    private TfmProcess service;
    private final List<TfmProcess> trainers = new ArrayList<>();
    private final List<Cable> cables = new ArrayList<>();
    private int disks;
    private int torn;
    private int forecasted;

    private enum Fault {
        SERVICE_KILLED,
        TRAINER_KILLED_IN_A_FIT,
        SERVICE_AND_DISK_LOST,
        SERVICE_PAUSED_WHILE_ANOTHER_JOINS_AND_LEAVES,
        BROKER_KILLED,
        TRAINER_KILLED_WHILE_PUBLISHING,
        REDEFINED,
        FLOODED_WITH_REQUESTS,
        CUT_OFF_FROM_ONE_BROKER,
        CUT_OFF_FROM_ALL_BROKERS
    }

    @AfterEach
    void stop() throws IOException {
        started.forEach(TfmProcess::crash);
        Optional.ofNullable(brokers).ifPresent(Brokers::close);
        for (Cable cable : cables) {
            cable.close();
        }
    }

    @Test
    void nothingIsLostOrDoubledAndTheOutputsAreThoseOfAQuietRunOnMoreThreads() throws Exception {
        if (LONG) {
            startBrokers();
        }
        stack = stack("faults.");
        stack.variables.put("TFM_STREAM_THREADS", "1");
        while (trainers.size() < (LONG ? 2 : 1)) {
            trainers.add(trainer());
        }
        service = service(disks);
        Map<String, List<String>> outputs;
        ScheduledExecutorService feeder = Executors.newSingleThreadScheduledExecutor();
        try (Workload running = new Workload(stack);
                Cluster cluster = Cluster.connect(stack.kafka);
                Consumer<String, byte[]> forecasts = cluster.reader(false, Topic.FORECASTS)) {
            workload = running;
            feeder.scheduleWithFixedDelay(() -> feed(forecasts), 0, ROUND.toMillis(), TimeUnit.MILLISECONDS);
            awaitForecasts();
            List<Fault> faults = new ArrayList<>(IntStream.range(0, FAULTS)
                    .mapToObj(i -> Fault.values()[i % Fault.values().length])
                    .toList());
            Collections.shuffle(faults, random);
            for (Fault fault : faults) {
                IntStream.range(0, BURST).forEach(round -> running.round());
                TimeUnit.MILLISECONDS.sleep(random.nextInt(500));
                long began = System.nanoTime();
                strike(fault);
                awaitForecasts();
                resumed.computeIfAbsent(fault, key -> new LongSummaryStatistics())
                        .accept((System.nanoTime() - began) / 1_000_000);
                System.out.println("Survived " + fault);
            }
            feeder.shutdown();
            assertThat(feeder.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
            outputs = running.account();
        } finally {
            feeder.shutdownNow();
        }
        System.out.printf("%d faults over %d rounds; %d models were torn%n", FAULTS, workload.rounds(), torn);
        resumed.forEach((fault, millis) -> System.out.printf(
                "%s: every series is up to date after %.1f s, at worst %.1f s%n",
                fault, millis.getAverage() / 1000, millis.getMax() / 1000.0));

        assertThatAQuietRunGives(outputs);
    }

    /** The services reach them through cables. */
    private void startBrokers() throws Exception {
        for (int node = 0; node < BROKERS; node++) {
            cables.add(new Cable());
        }
        brokers =
                new Brokers(folder, BROKERS, node -> """
        listeners=CLIENTS://127.0.0.1:PORT,CONTROLLER://127.0.0.1:QUORUM,SERVICES://127.0.0.1:%d
        advertised.listeners=CLIENTS://127.0.0.1:PORT,SERVICES://127.0.0.1:%d
        listener.security.protocol.map=CLIENTS:PLAINTEXT,CONTROLLER:PLAINTEXT,SERVICES:PLAINTEXT
        """.formatted(cables.get(node).targetPort, cables.get(node).port));
    }

    /** A machine that is slower than the feed would otherwise fall ever further behind, with or without faults. */
    private void feed(Consumer<String, byte[]> forecasts) {
        forecasted += Workload.roundsAmong(forecasts.poll(Duration.ofMillis(20)));
        if (workload.rounds() - forecasted < MOST_ROUNDS_BEHIND) {
            workload.round();
        }
    }

    private void assertThatAQuietRunGives(Map<String, List<String>> outputs) throws Exception {
        started.forEach(TfmProcess::crash);
        stack = stack("quiet.");
        stack.variables.put("TFM_STREAM_THREADS", "3");
        service(++disks);
        try (Workload quiet = new Workload(stack)) {
            for (int round = 1; round <= workload.rounds(); round++) {
                quiet.round();
                // The backlog of a long run would outlast the patience of one wait.
                if (round % 1000 == 0) {
                    stack.awaitIdle();
                }
            }
            quiet.account()
                    .forEach((key, expected) ->
                            assertThat(outputs.get(key)).as(key).isEqualTo(expected));
        }
    }

    private void strike(Fault fault) throws Exception {
        switch (fault) {
            case SERVICE_KILLED, SERVICE_AND_DISK_LOST -> {
                freezeInATransaction();
                service.crash();
                service = service(fault == Fault.SERVICE_KILLED ? disks : ++disks);
            }
            case SERVICE_PAUSED_WHILE_ANOTHER_JOINS_AND_LEAVES -> {
                try (TfmProcess second = service(-1).awaitText("Reading ")) {
                    awaitForecasts();
                    service.signal("STOP");
                    awaitForecasts();
                    service.signal("CONT");
                    await().atMost(TfmProcess.PATIENCE)
                            .until(() ->
                                    stack.json("status").path("streamThreads").asInt() == 2);
                }
            }
            case BROKER_KILLED -> brokers.crashAndRestart(random.nextInt(BROKERS));
            case REDEFINED ->
                stack.define(
                        "kept",
                        Workload.DEFINITION.replace(
                                "100000000", Integer.toString(90_000_000 + random.nextInt(1_000_000))));
            case FLOODED_WITH_REQUESTS -> workload.flood();
            case CUT_OFF_FROM_ONE_BROKER -> cut(List.of(cables.get(random.nextInt(BROKERS))));
            case CUT_OFF_FROM_ALL_BROKERS -> cut(cables);
            default -> killTheTrainer(fault == Fault.TRAINER_KILLED_IN_A_FIT);
        }
        assertThat(service.isAlive()).as(service.err()).isTrue();
        for (TfmProcess trainer : trainers) {
            assertThat(trainer.isAlive()).as(trainer.err()).isTrue();
        }
    }

    /** Stops the service with forecasts written and not committed. They would be doubled if it wrote them outside a transaction. */
    private void freezeInATransaction() {
        try (Cluster cluster = Cluster.connect(stack.kafka);
                Consumer<String, byte[]> committed = cluster.reader(false, Topic.FORECASTS)) {
            BooleanSupplier isOpen = () -> {
                Map<TopicPartition, Long> written = cluster.endOffsets(stack.kafka.name(Topic.FORECASTS));
                return committed.endOffsets(written.keySet()).entrySet().stream()
                        .anyMatch(end -> end.getValue() < written.get(end.getKey()));
            };
            await("a transaction with a forecast")
                    .atMost(Duration.ofMinutes(1))
                    .pollInterval(Duration.ofMillis(20))
                    .pollInSameThread()
                    .until(() -> {
                        workload.round();
                        service.signal("STOP");
                        if (isOpen.getAsBoolean()) {
                            return true;
                        }
                        service.signal("CONT");
                        return false;
                    });
        }
    }

    /** For longer than a session lasts, and now and then for longer than a transaction. */
    private void cut(List<Cable> some) throws InterruptedException {
        some.forEach(Cable::cut);
        TimeUnit.SECONDS.sleep(random.nextInt(5) == 0 ? 35 : 8);
        some.forEach(Cable::mend);
    }

    /** How many fits each trainer has begun. */
    private List<Integer> fits() throws IOException {
        List<Integer> counts = new ArrayList<>();
        for (TfmProcess trainer : trainers) {
            counts.add(trainer.err().split("learning: fitting", -1).length);
        }
        return counts;
    }

    private String throughCables() {
        return !LONG
                ? stack.kafka.bootstrap()
                : cables.stream().map(cable -> "127.0.0.1:" + cable.port).collect(Collectors.joining(","));
    }

    /** The request must be served all the same, and by a whole model. */
    private void killTheTrainer(boolean inTheFit) throws Exception {
        stack.define("learning", inTheFit ? LEARNING.formatted(8, 600) : LEARNING.formatted(512, 2), "--replace");
        stack.send("learning", "a", 0, true, Formats.frames(random.nextLong(), 100));
        try (Cluster cluster = Cluster.connect(stack.kafka);
                Consumer<String, byte[]> catalog = cluster.reader(false, Topic.CATALOG)) {
            List<Integer> before = fits();
            stack.json("refit", "learning");
            await().atMost(TfmProcess.PATIENCE)
                    .pollInterval(Duration.ofMillis(1))
                    .pollInSameThread()
                    .until(() -> StreamSupport.stream(
                                    catalog.poll(Duration.ofSeconds(1)).spliterator(), false)
                            .anyMatch(record -> record.key().startsWith(inTheFit ? "fit/" : "chunk/")));
            List<Integer> after =
                    await().pollInterval(Duration.ofMillis(1)).until(this::fits, now -> !now.equals(before));
            trainers.remove(after.get(0).equals(before.get(0)) ? 1 : 0).crash();
        }
        torn += !inTheFit && stack.json("models", "learning").isEmpty() ? 1 : 0;
        trainers.add(trainer());
        await().atMost(TfmProcess.PATIENCE)
                .pollInterval(Duration.ofMillis(500))
                .until(() -> stack.task("learning").hasNonNull("lastRefit"));
        assertThat(stack.json("sample", "learning", "--count", 1, "--timeout", "3m")
                        .at("/values/0"))
                .hasSize(Formats.SENSORS);
    }

    /** Until each series has the forecast of a frame that is not yet sent. */
    private void awaitForecasts() {
        Set<String> current = new HashSet<>();
        try (Cluster cluster = Cluster.connectPatiently(stack.kafka);
                Consumer<String, byte[]> consumer = cluster.reader(false, Topic.FORECASTS)) {
            Instant next = Formats.time(workload.rounds());
            await().atMost(TfmProcess.PATIENCE).pollInSameThread().until(() -> {
                for (ConsumerRecord<String, byte[]> record : consumer.poll(ROUND)) {
                    if (!SingleObject.decode(record.value(), Forecast.class)
                            .getTime()
                            .isBefore(next)) {
                        current.add(record.key());
                    }
                }
                return current.size() == Workload.ALL_SERIES;
            });
        }
    }

    private Stack stack(String prefix) throws IOException {
        Stack made = LONG
                ? new Stack(folder, new KafkaSettings(brokers.bootstrap(), prefix, Map.of()))
                : Shared.prefix(folder, prefix);
        made.variables.putAll(Map.of(
                "TFM_REPLICATION",
                Integer.toString(BROKERS),
                "TFM_PARTITIONS",
                "3",
                "TFM_STREAM_APP_OPTS",
                "-Xmx256m " + TfmProcess.QUICK_START));
        try (Cluster cluster = Cluster.connect(made.kafka)) {
            cluster.createTopics(new TopicSettings(3, BROKERS, null, Topic.MAX_RECORD_BYTES));
        }
        Formats.serve(made);
        made.define("kept", Workload.DEFINITION);
        return made;
    }

    private TfmProcess service(int disk) throws IOException {
        started.add(stack.tfm(
                "serve",
                "--bootstrap",
                throughCables(),
                "--state-dir",
                "state" + disk,
                "--http-port",
                TfmProcess.freePort()));
        return started.get(started.size() - 1);
    }

    private TfmProcess trainer() throws IOException {
        started.add(stack.trainer(TfmProcess.freePort(), "--bootstrap", throughCables()));
        return started.get(started.size() - 1);
    }
}
