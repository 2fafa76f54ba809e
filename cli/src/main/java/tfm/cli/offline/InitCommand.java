package tfm.cli.offline;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tfm.cli.files.TableOptions;
import tfm.cli.terminal.Installation;
import tfm.cli.terminal.Terminal;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Domain;
import tfm.core.history.CovariateNames;
import tfm.io.domain.DefinitionFile;
import tfm.io.file.OutputFile;
import tfm.io.frames.Columns;
import tfm.io.frames.CovariateTable;
import tfm.io.frames.FrameFile;
import tfm.io.infer.DefinitionDraft;
import tfm.io.infer.DefinitionInference;
import tfm.io.infer.DomainInference;
import tfm.io.infer.FrameSample;
import tfm.io.table.Format;

@Command(
        name = "init",
        description = "Write a commented definition for your own files.",
        footer = "  tfm init speed.csv --edges adjacency.csv --out stream.yaml")
public final class InitCommand implements Callable<Integer> {
    private static final double FITTED_SHARE = 0.8;
    private static final int MOST_ORIGINS = 200;

    @Parameters(paramLabel = "FRAMES", description = "The frames, as a table or an array.")
    private Path frames;

    @Option(
            names = "--edges",
            paramLabel = "FILE",
            description =
                    "The graph, as a list of edges or a square matrix. Default: columns that correlate are joined.")
    private @Nullable Path edges;

    @Option(
            names = "--covariates",
            paramLabel = "FILE",
            description = "A table of times and numbers that are known ahead, such as the weather.")
    private @Nullable Path covariates;

    @Option(names = "--name", paramLabel = "NAME", description = "The stream's name. Default: from the name of FRAMES.")
    private @Nullable String name;

    @Option(
            names = "--period",
            paramLabel = "DURATION",
            description = "The time between frames. Default: from their times, or their daily cycle.")
    private @Nullable Duration period;

    @Option(
            names = "--zone",
            paramLabel = "ZONE",
            description = "Of the seasons, and of times without an offset. Default: UTC.")
    private @Nullable ZoneId zone;

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "The definition to write, which must not exist. Default: standard output.")
    private @Nullable Path out;

    @Mixin
    private TableOptions table;

    @Mixin
    private Terminal terminal;

    @Override
    public Integer call() throws IOException {
        if (out != null && Files.exists(out)) {
            throw new InputException(out + " exists and may hold your changes; remove it, or choose another --out");
        }
        DomainInference network = DomainInference.read(edges);
        Columns own = Columns.own(Objects.requireNonNullElse(zone, ZoneOffset.UTC), period);
        Format format = network.orient(frames, table.format(), own);
        FrameSample excerpt = FrameSample.of(FrameFile.open(frames, format, own, terminal::noteLater));
        DefinitionDraft page =
                new DefinitionDraft(out, Installation.file("schemas/src/main/json/definition.schema.json"));
        page.key("name", DefinitionDraft.scalar(streamName()), "");
        network.describe(page, excerpt, format);
        new DefinitionInference(excerpt, period, zone).describe(page);
        if (covariates != null) {
            page.covariates(CovariateTable.columns(covariates, own.zone(), terminal::noteLater));
        }

        Path place = Objects.requireNonNullElse(out, Path.of("stream.yaml"));
        StreamDefinition definition = StreamDefinition.parse(page.text());
        Domain domain = DefinitionFile.of(place, definition, edges == null ? note -> {} : terminal::noteLater)
                .domain();
        FrameFile.open(frames, format, Columns.of(definition, domain.layout(), domain.named()), note -> {});
        if (covariates != null) {
            CovariateTable.read(covariates, new CovariateNames(definition, domain.layout()), note -> {});
        }
        page.guesses().forEach(terminal::noteLater);
        if (out != null) {
            try (OutputFile file = new OutputFile(out)) {
                file.stream().write(page.text().getBytes(UTF_8));
                file.commit();
            }
        }
        List<String> next = next(place, excerpt.rows(), format);
        terminal.result(
                new Result(definition.name(), page.text(), next),
                out == null ? page.text().stripTrailing() : "Wrote " + out);
        terminal.say((out == null ? "Save it as stream.yaml. Then" : "Next,")
                + " fit a model and see how well it forecasts:\n  " + String.join("\n  ", next));
        return 0;
    }

    private String streamName() {
        String stem = String.valueOf(frames.getFileName())
                .toLowerCase(Locale.ROOT)
                .replaceFirst("[.:].*", "")
                .replaceAll("[^a-z0-9_]+", "-")
                .replaceAll("^-|-$", "");
        return name != null ? name : stem.isEmpty() ? "stream" : stem.substring(0, Math.min(stem.length(), 100));
    }

    private List<String> next(Path definition, int rows, Format format) {
        int fitted = (int) (FITTED_SHARE * rows);
        String read = "--frames " + quoted(frames.toString())
                + (covariates == null ? "" : " --covariates " + quoted(covariates.toString()))
                + format.settings().given().entrySet().stream()
                        .map(key -> " " + format.option(key.getKey(), quoted(key.getValue())))
                        .collect(Collectors.joining());
        return List.of(
                "%s fit %s --task forecast %s --rows 0:%d --budget 2m --out model.safetensors"
                        .formatted(Installation.command(), quoted(definition.toString()), read, fitted),
                "%s backtest model.safetensors %s --origins %d:%d:%d --report report.html"
                        .formatted(Installation.command(), read, fitted, rows, 1 + (rows - fitted) / MOST_ORIGINS));
    }

    /** For a POSIX shell. */
    private static String quoted(String word) {
        return word.matches("[\\w./:@+-]+")
                ? word
                : "'" + Terminal.oneLine(word).replace("'", "'\\''") + "'";
    }

    record Result(String name, String definition, List<String> next) {}
}
