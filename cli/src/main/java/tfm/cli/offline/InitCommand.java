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
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tfm.cli.files.CovariateFormatOption;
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

    @Parameters(
            paramLabel = "FRAMES",
            arity = "0..*",
            description = "The frames, as a table or an array. Each file is one series.")
    private List<Path> named = List.of();

    @Option(names = "--frames", arity = "1..*", paramLabel = "F", description = "Another way to name them, as in fit.")
    private List<Path> listed = List.of();

    @Mixin
    private GraphOptions graph;

    @Option(
            names = "--covariates",
            paramLabel = "FILE",
            description = "A table of times and numbers that are known ahead, such as the weather.")
    private @Nullable Path covariates;

    @Mixin
    private CovariateFormatOption covariateTable;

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
        List<Path> files = Stream.concat(named.stream(), listed.stream()).toList();
        if (files.isEmpty()) {
            throw new InputException("FRAMES is missing; name a file right after the command");
        }
        DomainInference network = graph.read();
        Columns own = Columns.own(Objects.requireNonNullElse(zone, ZoneOffset.UTC), period);
        Format format = network.orient(files.get(0), table.format(), own);
        List<FrameFile> opened = files.stream()
                .map(file -> FrameFile.open(file, format, own, terminal::noteLater))
                .toList();
        FrameSample excerpt = FrameSample.of(opened);
        DefinitionDraft page =
                new DefinitionDraft(out, Installation.file("schemas/src/main/json/definition.schema.json"));
        page.key("name", DefinitionDraft.scalar(streamName(files)), "");
        network.describe(page, opened.get(0), format);
        new DefinitionInference(excerpt, period, zone).describe(page);
        if (covariates != null) {
            page.covariates(
                    CovariateTable.columns(covariates, covariateTable.format(), own.zone(), terminal::noteLater));
        }

        Path place = Objects.requireNonNullElse(out, Path.of("stream.yaml"));
        StreamDefinition definition = StreamDefinition.parse(page.text());
        Domain domain = DefinitionFile.of(place, definition, network.graph() == null ? note -> {} : terminal::noteLater)
                .domain();
        Columns defined = Columns.of(definition, domain.layout(), domain.named());
        InitSummary understood = InitSummary.of(
                definition,
                domain.layout(),
                files.stream()
                        .map(file -> FrameFile.open(file, format, defined, note -> {}))
                        .toList());
        if (covariates != null) {
            CovariateTable.read(
                    covariates, covariateTable.format(), new CovariateNames(definition, domain.layout()), note -> {});
        }
        page.guesses().forEach(terminal::noteLater);
        if (out != null) {
            try (OutputFile file = new OutputFile(out)) {
                file.stream().write(page.text().getBytes(UTF_8));
                file.commit();
            }
        }
        List<String> next = next(place, files, excerpt.rows(), format);
        terminal.result(
                new Result(definition.name(), page.text(), understood, next),
                out == null ? page.text().stripTrailing() : "Wrote " + out);
        terminal.say(understood.text());
        terminal.say((out == null ? "Save it as stream.yaml. Then" : "Next,")
                + " fit a model and see how well it forecasts:\n  " + String.join("\n  ", next));
        return 0;
    }

    /** Of a cohort, without the number of its first file. */
    private String streamName(List<Path> files) {
        String stem = String.valueOf(files.get(0).getFileName())
                .toLowerCase(Locale.ROOT)
                .replaceFirst("[.:].*", "")
                .replaceAll("[^a-z0-9_]+", "-")
                .replaceAll(files.size() > 1 ? "^-|[-_\\d]+$" : "^-|-$", "");
        return name != null ? name : stem.isEmpty() ? "stream" : stem.substring(0, Math.min(stem.length(), 100));
    }

    /** They fit on the first rows of one series, or on the first series of several, and score the rest. */
    private List<String> next(Path definition, List<Path> files, int rows, Format format) {
        String options = (covariates == null ? "" : " --covariates " + Format.quoted(covariates.toString()))
                + options(covariateTable.format())
                + options(format);
        Function<List<Path>, String> read = some -> some.stream()
                .map(file -> " " + Format.quoted(file.toString()))
                .collect(Collectors.joining("", "--frames", options));
        boolean cohort = files.size() > 1;
        int fitted = (int) (FITTED_SHARE * (cohort ? files.size() : rows));
        return Stream.of(
                        "%s fit %s --task forecast %s --budget 2m --out model.safetensors"
                                .formatted(
                                        Installation.command(),
                                        Format.quoted(definition.toString()),
                                        cohort
                                                ? read.apply(files.subList(0, fitted))
                                                : read.apply(files) + " --rows 0:" + fitted),
                        "%s backtest model.safetensors %s --report report.html"
                                .formatted(
                                        Installation.command(),
                                        cohort
                                                ? read.apply(files.subList(fitted, files.size()))
                                                : read.apply(files)
                                                        + " --origins %d:%d:%d"
                                                                .formatted(
                                                                        fitted,
                                                                        rows,
                                                                        1 + (rows - fitted) / MOST_ORIGINS)))
                .map(Terminal::oneLine)
                .toList();
    }

    private static String options(Format format) {
        return format.settings().given().entrySet().stream()
                .map(key -> " " + format.option(key.getKey(), key.getValue()))
                .collect(Collectors.joining());
    }

    record Result(String name, String definition, InitSummary understood, List<String> next) {}
}
