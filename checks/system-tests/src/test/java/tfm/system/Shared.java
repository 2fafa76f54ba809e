package tfm.system;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.KafkaSettings;

/**
 * The one broker of the system tests, and the services that several classes use. Each starts when it is first asked for, and all end with
 * this JVM. Their files and logs stay in a folder under {@code target}. A class keeps apart from the others by the names of its streams,
 * or by a prefix of its own.
 */
final class Shared {
    private static final List<TfmProcess> STARTED = new CopyOnWriteArrayList<>();
    private static final Supplier<Broker> BROKER = once(Shared::startBroker);
    private static final Supplier<Services> SERVICES = once(Shared::startServices);

    private Shared() {}

    private record Broker(Path folder, Brokers node, SecuredCluster secured, ManagedCluster managed) {}

    record Services(Stack stack, TfmProcess streamApp, TfmProcess trainer) {}

    /** Topics of the caller's own, on which nothing runs yet. */
    static Stack prefix(Path folder, String prefix) throws IOException {
        return new Stack(folder, new KafkaSettings(BROKER.get().node.bootstrap(), prefix, Map.of()));
    }

    /** A stream-app that writes Avro, and a trainer. A stream there must not leave the trainer a long fit. */
    static Services services() {
        return SERVICES.get();
    }

    static ManagedCluster managed() {
        return BROKER.get().managed;
    }

    static SecuredCluster secured() {
        return BROKER.get().secured;
    }

    private static Broker startBroker() throws Exception {
        Path folder = Files.createTempDirectory(Path.of("target").toAbsolutePath(), "shared");
        SecuredCluster secured = new SecuredCluster(folder);
        ManagedCluster managed = new ManagedCluster(folder);
        Brokers node = new Brokers(
                folder,
                1,
                """
        listeners=CLIENTS://127.0.0.1:PORT,CONTROLLER://127.0.0.1:QUORUM,SECURED://127.0.0.1:%d,MANAGED://127.0.0.1:%d
        listener.security.protocol.map=CLIENTS:PLAINTEXT,CONTROLLER:PLAINTEXT,SECURED:SASL_SSL,MANAGED:SASL_PLAINTEXT
        """.formatted(secured.port, managed.port) + secured.brokerSettings() + managed.brokerSettings());
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            STARTED.forEach(TfmProcess::crash);
            node.close();
            managed.close();
        }));
        return new Broker(folder, node, secured, managed);
    }

    private static Services startServices() throws IOException {
        Stack stack = prefix(BROKER.get().folder, "lab.").withTopics();
        TfmProcess trainer = started(stack.trainer(stack.httpPort + 1));
        return new Services(stack, started(stack.serve("--state-dir", "lab")), trainer);
    }

    private static TfmProcess started(TfmProcess process) {
        STARTED.add(process);
        return process;
    }

    /** A start that has failed fails every caller, and is not tried again. */
    private static <T> Supplier<T> once(Callable<T> start) {
        FutureTask<T> task = new FutureTask<>(start);
        return () -> {
            task.run();
            return Cluster.await(task);
        };
    }
}
