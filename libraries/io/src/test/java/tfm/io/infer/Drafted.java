package tfm.io.infer;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import tfm.core.definition.DomainSettings;
import tfm.core.definition.Durations;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.TableSettings;
import tfm.io.Flags;
import tfm.io.table.Format;

/** A definition that was inferred from files, with all that its user is told. */
record Drafted(Path file, Inference.Result result, String notes) {
    /** Takes the flags of {@code tfm init}, and saves the page in the folder. */
    static Drafted of(Path folder, Path frames, String... flags) throws IOException {
        Map<String, String> keys = Flags.parse(flags);
        Function<String, Optional<String>> take = key -> Optional.ofNullable(keys.remove(key));
        DomainInference network = new DomainInference(
                take.apply("edges")
                        .map(file ->
                                GraphFile.read(Path.of(file), new Format(TableSettings.NONE, Format.Voice.EDGES_FLAG)))
                        .orElse(null),
                take.apply("nodes")
                        .map(file -> DomainInference.NodeList.read(Path.of(file), Format.NONE))
                        .orElse(null),
                take.apply("weights")
                        .map(kind -> DomainSettings.Weights.valueOf(kind.toUpperCase(Locale.ROOT)))
                        .orElse(null));
        Duration period = take.apply("period").map(Durations::parse).orElse(null);
        ZoneId zone = take.apply("zone").map(ZoneId::of).orElse(null);

        Path file = folder.resolve("drafted.yaml");
        DefinitionDraft page = new DefinitionDraft(file, folder.resolve("no-schema"));
        page.key("name", "s", "");
        List<String> notes = new ArrayList<>();
        Inference.Result result = new Inference(network, Flags.format(keys), period, zone, null, Format.NONE)
                .describe(page, file, List.of(frames), notes::add);
        return new Drafted(Files.writeString(file, page.text()), result, String.join("\n", notes));
    }

    StreamDefinition definition() {
        return result.definition();
    }

    InitSummary understood() {
        return result.understood();
    }
}
