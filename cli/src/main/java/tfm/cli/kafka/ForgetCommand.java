package tfm.cli.kafka;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import tfm.catalog.CatalogStream;
import tfm.catalog.CatalogWriter;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.Topic;
import tfm.catalog.refit.RefitBarrier;
import tfm.cli.terminal.CommandFailure;
import tfm.cli.terminal.Terminal;
import tfm.core.InputException;
import tfm.core.definition.Task;
import tfm.core.domain.Layout;
import tfm.core.forecast.Baseline;

@Command(
        name = "forget",
        description = "Drop the history of elements that were moved or replaced.",
        footer = "  tfm forget demo ring-7 ring-8")
public final class ForgetCommand implements Callable<Integer> {
    private static final Duration POLL = Duration.ofMillis(100);

    @Parameters(index = "0", paramLabel = "STREAM", description = "The stream's name.")
    private String name;

    @Parameters(index = "1..*", arity = "1..*", paramLabel = "ELEMENT", description = "The elements' ids.")
    private List<String> elements;

    @Mixin
    private KafkaOptions kafka;

    @Mixin
    private Terminal terminal;

    @Override
    public Integer call() throws InterruptedException {
        try (Connection connection = kafka.connect();
                CatalogWriter writer = connection.writer()) {
            CatalogStream stream = connection.catalog().require(name);
            List<String> ids = elements.stream()
                    .map(element -> id(stream, element))
                    .distinct()
                    .toList();
            writer.forget(name, ids, projectedEnds(connection.cluster(), stream), Instant.now());
            connection
                    .catalog()
                    .snapshot()
                    .pinned(stream, Task.FORECAST)
                    .filter(pin -> !pin.equals(Baseline.ID))
                    .ifPresent(pin -> terminal.note("the pinned model " + pin
                            + " learned from those readings, so it serves only until the refit ends"));
            terminal.result(
                    new Result(name, ids),
                    "Dropped all readings so far of %s in %s. Until the refit ends, forecasts borrow from the neighbors."
                            .formatted(String.join(", ", ids), name));
        }
        return 0;
    }

    private static String id(CatalogStream stream, String element) {
        Layout layout = stream.signalStream().layout();
        int index = layout.indexOf(element);
        if (index < 0) {
            throw new InputException("%s has no element '%s'; its %d ids start with '%s'"
                    .formatted(
                            stream.name(),
                            element,
                            layout.size(),
                            layout.elements().get(0)));
        }
        return layout.elements().get(index);
    }

    /** Where the spectra topic ends once all that was sent before has reached it. */
    private static List<Long> projectedEnds(Cluster cluster, CatalogStream stream) throws InterruptedException {
        RefitBarrier barrier = new RefitBarrier(cluster, cluster.markFrames().getOffsets(), List.of(stream));
        while (!barrier.isPassed(ends -> true)) {
            if (barrier.isStuck()) {
                throw new CommandFailure(
                        "nothing was forgotten, since frames still wait to be projected; is a stream-app running and ready?");
            }
            Thread.sleep(POLL.toMillis());
        }
        return cluster.ends(Topic.SPECTRA);
    }

    record Result(String stream, List<String> forgotten) {}
}
