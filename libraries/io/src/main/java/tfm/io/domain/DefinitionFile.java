package tfm.io.domain;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.avro.Sketch;
import tfm.core.InputException;
import tfm.core.Progress;
import tfm.core.definition.DomainSettings;
import tfm.core.definition.QuestionSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.Task;
import tfm.core.domain.Complex;
import tfm.core.domain.Domain;
import tfm.core.spectrum.Basis;
import tfm.core.stream.SignalStream;
import tfm.io.file.InputFiles;
import tfm.io.file.OutputFile;
import tfm.io.table.Encoding;

/**
 * A definition together with the domain that its files describe. Its holidays are listed by date.
 *
 * @param complex made when it is asked for; empty for a Laplacian that is used as it is
 * @param files those that it names
 */
public record DefinitionFile(
        Path path,
        StreamDefinition definition,
        Domain domain,
        Supplier<Optional<Complex>> complex,
        Sketch sketch,
        List<Path> files) {
    /** Nothing is noted unless all of it can be read, so that an error stands alone. */
    public static DefinitionFile read(Path path, Map<String, String> overrides, Consumer<String> notes) {
        return of(
                path, InputFiles.read(path, bytes -> StreamDefinition.parse(Encoding.decode(bytes), overrides)), notes);
    }

    /** As if the definition stood at this path. */
    public static DefinitionFile of(Path path, StreamDefinition written, Consumer<String> notes) {
        StreamDefinition definition = Holidays.lookedUp(path, written);
        List<String> noted = new ArrayList<>();
        DomainFiles.Parts parts = new DomainFiles(path, definition, noted::add).read();
        Domain domain = InputFiles.blame(path, () -> parts.domain().withChannels(definition.channels()));
        noted.forEach(notes);
        int order = definition.domain().order();
        return new DefinitionFile(
                path,
                definition,
                domain,
                parts.complex(),
                parts.places()
                        .sketch(
                                domain.layout(),
                                order == 0
                                        ? List.of()
                                        : parts.complex().get().orElseThrow().simplices(order)),
                named(path, written));
    }

    /** Refuses an output that would replace a file that the definition names. */
    public void spare(@Nullable Path output) {
        if (output != null && files.stream().anyMatch(file -> OutputFile.replaces(output, file))) {
            throw new InputException("%s is named in %s, and the output would replace it".formatted(output, path));
        }
    }

    private static List<Path> named(Path path, StreamDefinition written) {
        DomainSettings domain = written.domain();
        return Stream.of(
                        domain.edges(),
                        domain.adjacency(),
                        domain.laplacian(),
                        domain.points(),
                        domain.correlation(),
                        domain.nodes(),
                        domain.triangles(),
                        domain.simplices(),
                        written.holidays() == null ? null : written.holidays().file())
                .filter(Objects::nonNull)
                .map(path::resolveSibling)
                .toList();
    }

    /** For a fit on files, where naming the task is enough to generate or match. */
    public static DefinitionFile readFor(Task task, Path path, Map<String, String> overrides, Consumer<String> notes) {
        StreamDefinition plain = InputFiles.read(path, bytes -> StreamDefinition.parse(Encoding.decode(bytes)));
        Map<String, String> all = new LinkedHashMap<>();
        Optional<String> section = switch (task) {
            case FORECAST -> Optional.empty();
            case GENERATE -> Optional.of("{}");
            case MATCH -> Optional.of("{to: " + (plain.name().equals("target") ? "other" : "target") + "}");
        };
        section.filter(yaml -> !plain.tasks().contains(task)).ifPresent(yaml -> all.put(task.label(), yaml));
        all.putAll(overrides);
        return read(path, all, notes);
    }

    /** A stream with the questions of the definition in a file, whose domain is not read. */
    public static SignalStream withQuestionsOf(Path path, SignalStream stream) {
        return InputFiles.read(path, bytes -> {
            String questions = QuestionSettings.textIn(Encoding.decode(bytes));
            return stream.under(StreamDefinition.parse(stream.definition().toJson(), Map.of("questions", questions)));
        });
    }

    /** Computes the basis, which takes seconds from about a thousand elements. */
    public SignalStream stream(Progress progress) {
        return new SignalStream(definition, domain, basis(progress));
    }

    public Basis basis(Progress progress) {
        return InputFiles.blame(path, () -> Basis.of(domain, definition.domain().modes(), progress));
    }
}
