package tfm.cli.kafka;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import tfm.avro.ModelEntry;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogStream;
import tfm.catalog.CatalogWriter;
import tfm.cli.terminal.Terminal;
import tfm.core.InputException;
import tfm.core.model.Model;
import tfm.io.StreamFiles;
import tfm.learning.gate.Verdict;

@Command(
        name = "publish",
        description = "Put a model file into service, without the gate.",
        footer = "  tfm publish roads model.safetensors")
public final class PublishCommand implements Runnable {
    @Parameters(index = "0", paramLabel = "STREAM", description = "The stream's name.")
    private String name;

    @Parameters(index = "1", paramLabel = "MODEL_FILE", description = "From 'tfm fit' or 'tfm export'.")
    private Path file;

    @Mixin
    private KafkaOptions kafka;

    @Mixin
    private Terminal terminal;

    @Override
    public void run() {
        Model model = StreamFiles.model(file);
        try (Connection connection = kafka.connect();
                CatalogWriter writer = connection.writer()) {
            Catalog catalog = connection.catalog();
            CatalogStream stream = catalog.require(name);
            stream.definition().require(model.task());
            stream.signalStream().obstacle(model.stream(), model.task()).ifPresent(problem -> {
                throw new InputException(file + ": " + problem);
            });
            if (!model.stream()
                    .domain()
                    .id()
                    .equals(stream.signalStream().domain().id())) {
                terminal.note("the model was fitted on other edges than " + name + " has, and keeps its own");
            }
            writer.publish(
                    stream,
                    model,
                    catalog.snapshot().models(stream).stream()
                            .filter(listed -> listed.getId().equals(model.id()))
                            .findFirst()
                            .map(ModelEntry::newBuilder)
                            .orElseGet(() -> ModelEntry.newBuilder()
                                    .setScores(Map.of())
                                    .setRival(Verdict.NO_RIVAL)
                                    .setRivalScores(Map.of()))
                            .setSignature(catalog.snapshot().signature(stream, model.task()))
                            .setCreatedAt(Instant.now())
                            .setAccepted(true));
            boolean active = catalog.serving(stream, model.task())
                    .filter(serving -> serving.id().equals(model.id()))
                    .isPresent();
            terminal.result(
                    new Result(name, model.task().label(), model.id(), active),
                    active
                            ? "Model %s serves the %s task of %s, until a refit beats it or another is pinned."
                                    .formatted(model.id(), model.task().label(), name)
                            : "Model %s is stored, but another is pinned; 'tfm pin %s %1$s' puts it into service."
                                    .formatted(model.id(), name));
        }
    }

    record Result(String stream, String task, String id, boolean active) {}
}
