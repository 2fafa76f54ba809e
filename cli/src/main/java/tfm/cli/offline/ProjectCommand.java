package tfm.cli.offline;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tfm.cli.files.FrameOptions;
import tfm.cli.terminal.Terminal;
import tfm.core.Prefetcher;
import tfm.core.domain.Domain;
import tfm.core.domain.Layout;
import tfm.core.spectrum.Basis;
import tfm.core.spectrum.HodgePart;
import tfm.io.domain.DefinitionFile;
import tfm.io.file.ArrayWriter;
import tfm.io.frames.Frames;

@Command(
        name = "project",
        description = "Write the spectral coefficients of frames, a row for each frame.",
        footer = "  tfm project stream.yaml --frames speed.csv --rows 0:288 --out spectra.npy")
public final class ProjectCommand implements Callable<Integer> {
    private static final int BATCH = 60;

    @Parameters(paramLabel = "FILE", description = "The stream definition.")
    private Path file;

    @Option(names = "--frames", required = true, paramLabel = "F", description = "The frames, as a table or an array.")
    private Path framesFile;

    @Option(
            names = "--out",
            paramLabel = "F",
            description = "A .npy, .csv or .parquet file. Default: CSV on standard output.")
    private @Nullable Path out;

    @Option(
            names = "--part",
            paramLabel = "harmonic|gradient|curl",
            description = "Write this Hodge part of each frame instead, as values on the elements.")
    private @Nullable HodgePart part;

    @Mixin
    private FrameOptions options;

    @Mixin
    private Terminal terminal;

    @Override
    public Integer call() throws IOException {
        List<String> notes = new ArrayList<>();
        DefinitionFile defined = DefinitionFile.read(file, Map.of(), notes::add);
        defined.spare(out);
        Frames frames = options.read(framesFile, defined.definition(), defined.domain(), notes::add);
        Basis basis = terminal.basis(defined);
        Layout layout = defined.domain().layout();
        int width = part == null ? basis.modes() * layout.channels() : layout.values();
        String unit = part == null ? "coefficients" : "values";
        Result result = new Result(frames.size(), basis.modes(), new ArrayList<>(), new ArrayList<>());
        boolean inJson = out == null && terminal.json();
        try (ArrayWriter writer = ArrayWriter.open(
                out,
                inJson ? null : terminal.out(),
                List.of(frames.size(), width),
                part == null ? List.of() : layout.columns().elements())) {
            notes.forEach(terminal::note);
            Prefetcher<float[][]> batches = batches(frames.readings(), defined.domain(), basis);
            while (batches.hasNext()) {
                for (float[] row : batches.next()) {
                    writer.row(List.of(), row);
                    if (inJson) {
                        (part == null ? result.coefficients : result.values).add(row);
                    }
                }
            }
            writer.commit();
        }
        if (out != null || inJson) {
            terminal.result(result, "Wrote " + frames.size() + " rows of " + width + " " + unit + " to " + out);
        }
        return 0;
    }

    private Prefetcher<float[][]> batches(List<float[]> frames, Domain domain, Basis basis) {
        return Prefetcher.of(domain.size(), (frames.size() + BATCH - 1) / BATCH, index -> {
            float[][] filled = frames.subList(index * BATCH, Math.min(frames.size(), (index + 1) * BATCH)).stream()
                    .map(domain::filled)
                    .toArray(float[][]::new);
            return part == null
                    ? basis.project(filled)
                    : Arrays.stream(filled)
                            .map(frame -> basis.part(frame, Objects.requireNonNull(part)))
                            .toArray(float[][]::new);
        });
    }

    @JsonInclude(JsonInclude.Include.NON_EMPTY)
    record Result(int frames, int modes, List<float[]> coefficients, List<float[]> values) {}
}
