package tfm.real;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine;
import tfm.cli.Run;
import tfm.cli.files.FrameOptions;
import tfm.core.history.ArrayHistory;
import tfm.core.history.History;
import tfm.core.history.Origin;
import tfm.core.history.Scaling;
import tfm.core.model.Model;
import tfm.core.statistics.Subsample;
import tfm.core.stream.SignalStream;
import tfm.io.domain.DefinitionFile;
import tfm.learning.Split;

/** The public data sets that forecasts are judged on, with their splits and budgets. */
enum ForecastData {
    HANGZHOU("frames.csv", null, 912, "912:1153:6", "2m"),
    MONTEVIDEO("frames.csv", null, 576, "576:721:6", "2m"),
    FREMONT("frames.csv", null, 26_304, "26304:35041:24", "2m"),
    OCEAN_COARSE("frames.npy", null, 292, "292:363:1", "1m"),
    ABIDE("train/scan-*", null, 176, "32:173:20", "1m"),
    FMRI("subject-*", null, 960, "960:1197:1", "1m"),
    LOS_LOOP("speed.csv", "2012-03-01T00:00", 1612, "1612:2005:1", "4m"),
    PEMS08("frames.npy", "2016-07-01T00:00", 14_284, "14284:17845:1", "8m");

    private final String frames;
    private final String start;
    private final int fitRows;
    private final int[] origins;
    private final String budget;

    ForecastData(String frames, String start, int fitRows, String origins, String budget) {
        this.frames = frames;
        this.start = start;
        this.fitRows = fitRows;
        this.origins =
                Arrays.stream(origins.split(":")).mapToInt(Integer::parseInt).toArray();
        this.budget = budget;
    }

    String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    String budget() {
        return budget;
    }

    /** By {@code tfm fit}, with these options. The sets that have holidays are counts. */
    Model fit(Path file, Object... options) throws IOException {
        List<Object> command = new ArrayList<>(List.of(
                "fit", path("stream.yaml"), "--task", "forecast", "--out", file, "--json", "--rows", "0:" + fitRows));
        command.addAll(start == null ? List.of() : List.of("--start", start));
        command.addAll(
                Files.exists(path("holidays.csv"))
                        ? List.of("--set", "counts=true", "--set", "holidays=holidays.csv")
                        : List.of());
        command.addAll(List.of(options));
        command.add("--frames");
        command.addAll(files(frames));
        Run.tfm(command.toArray()).json();
        return Model.decode(Files.readAllBytes(file));
    }

    Split split(SignalStream stream) throws IOException {
        return Split.of(
                stream.definition().requireForecast(),
                files(frames).stream()
                        .map(file -> read(stream, file).head(fitRows))
                        .toList());
    }

    /** Each test origin, or about so many. Raw fMRI is put in units of each region's deviation, which its forecasts follow. */
    List<Origin> origins(SignalStream stream, int most) throws IOException {
        List<Origin> all = new ArrayList<>();
        for (Path file : files(this == ABIDE ? "test/scan-*" : frames)) {
            ArrayHistory raw = read(stream, file);
            Scaling judged = this == FMRI ? Scaling.of(raw.frames().subList(0, 720), stream.values()) : null;
            History history = judged == null
                    ? raw
                    : ArrayHistory.of(
                            raw.grid(),
                            raw.frames().stream().map(judged::standardize).toArray(float[][]::new));
            IntStream.iterate(origins[0], row -> row < origins[1], row -> row + origins[2])
                    .forEach(row -> all.add(new Origin(history, raw.slot(row - 1) + 1)));
        }
        return Subsample.evenly(all, most);
    }

    /** The fit rows of the first series, under the data set's own definition. */
    Trial trial() throws IOException {
        boolean counts = Files.exists(path("holidays.csv"));
        DefinitionFile file = DefinitionFile.read(
                path("stream.yaml"),
                Map.of("counts", "" + counts, "forecast.flow.steps", "0", "flow.training.iterations", "600"),
                note -> {});
        SignalStream stream = SignalStream.of(file.definition(), file.domain());
        return new Trial(stream, read(stream, files(frames).get(0)).head(fitRows));
    }

    private ArrayHistory read(SignalStream stream, Path file) {
        String[] options = start == null ? new String[0] : new String[] {"--start", start};
        return CommandLine.populateCommand(new FrameOptions(), options)
                .read(file, stream.definition(), stream.domain(), note -> {})
                .history();
    }

    private List<Path> files(String pattern) throws IOException {
        Path named = path(pattern.replace("*", ""));
        try (Stream<Path> all = Files.list(named.getParent())) {
            return all.filter(file -> file.toString().startsWith(named.toString()))
                    .sorted()
                    .toList();
        }
    }

    private Path path(String name) {
        return RealData.file(label() + "/" + name);
    }
}
