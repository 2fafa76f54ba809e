package tfm.cli.offline;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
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
import tfm.io.file.OutputFile;
import tfm.io.infer.DefinitionDraft;
import tfm.io.infer.Inference;
import tfm.io.infer.InitSummary;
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
        DefinitionDraft page =
                new DefinitionDraft(out, Installation.file("schemas/src/main/json/definition.schema.json"));
        Path place = Objects.requireNonNullElse(out, Path.of("stream.yaml"));
        page.key("name", DefinitionDraft.scalar(streamName(files)), "");
        Inference.Result found = new Inference(
                        graph.read(), table.format(), period, zone, covariates, covariateTable.format())
                .describe(page, place, files, terminal::noteLater);
        if (out != null) {
            try (OutputFile file = new OutputFile(out)) {
                file.stream().write(page.text().getBytes(UTF_8));
                file.commit();
            }
        }
        List<String> next = next(place, files, found.rows(), found.format());
        terminal.result(
                new Result(found.definition().name(), page.text(), found.understood(), next),
                out == null ? page.text().stripTrailing() : "Wrote " + out);
        terminal.say(text(found.understood()));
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

    private static String text(InitSummary found) {
        return "This is what the files were taken to hold:\n"
                + Terminal.table(List.of(
                        List.of(
                                "  elements",
                                Terminal.oneLine(found.elements() + ": " + String.join(", ", found.ids())
                                        + (found.elements() > found.ids().size() ? ", ..." : ""))),
                        List.of("  period", found.period()),
                        List.of(
                                "  span",
                                found.frames() + " frames"
                                        + (found.series() > 1 ? " in " + found.series() + " series" : "")
                                        + (found.from() == null
                                                ? ", without times"
                                                : ", from " + found.from() + " to " + found.to())
                                        + (found.absent() > 0 ? "; " + found.absent() + " periods have no row" : "")),
                        List.of(
                                "  rows",
                                found.dropped() + " dropped as titles or units, " + found.merged()
                                        + " merged with a later row of their period")));
    }

    private static String options(Format format) {
        return format.settings().given().entrySet().stream()
                .map(key -> " " + format.option(key.getKey(), key.getValue()))
                .collect(Collectors.joining());
    }

    record Result(String name, String definition, InitSummary understood, List<String> next) {}
}
