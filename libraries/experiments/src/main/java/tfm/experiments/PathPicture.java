package tfm.experiments;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/** One frame at ten times from the source to the target, as the paper draws its paths. */
public final class PathPicture {
    private static final int TIMES = 10;

    private final ContactSheet sheet;

    /** All times share one scale. */
    private PathPicture(ContactSheet.Painter painter, String legend, float[][] path) {
        sheet = new ContactSheet(new ContactSheet.Painter(1, legend, painter.cell(), true), path, TIMES / 2);
        for (int tick = 0; tick < TIMES; tick++) {
            sheet.add(
                    "t = " + (tick == 0 ? "0, source" : tick == TIMES - 1 ? "1, target" : tick + "/" + (TIMES - 1)),
                    new float[][] {path[tick]});
        }
    }

    /**
     * Shows the first channel, about the mean of all its values.
     *
     * @param places of the elements; null for bars
     */
    public static PathPicture ofFrames(
            SignalStream stream, double @Nullable [][] places, DoubleFunction<float[]> frameAt) {
        float[][] frames = path(frameAt);
        int channels = stream.layout().channels();
        int elements = stream.domain().size();
        double mean = Arrays.stream(frames)
                .flatMapToDouble(frame -> IntStream.range(0, elements).mapToDouble(i -> frame[i * channels]))
                .average()
                .orElseThrow();
        float[][] centered = Arrays.stream(frames)
                .map(frame -> Tensor.floats(elements, i -> frame[i * channels] - mean))
                .toArray(float[][]::new);
        return new PathPicture(
                places == null ? Painters.bars(stream.basis()) : Painters.nodes(stream.basis(), places, 1),
                String.format(
                        Locale.ROOT,
                        "A %s for each element. Blue is below %.3g and orange above, on one scale at all times.",
                        places == null ? "bar" : "dot",
                        mean),
                stream.basis().project(centered));
    }

    static PathPicture ofCoefficients(ContactSheet.Painter painter, DoubleFunction<float[]> coefficientsAt) {
        return new PathPicture(painter, painter.legend(), path(coefficientsAt));
    }

    /** The file's path. Null, with a note, if this Java cannot draw. */
    public @Nullable String write(Path file, Consumer<String> notes) throws IOException {
        return sheet.write(file, notes);
    }

    private static float[][] path(DoubleFunction<float[]> at) {
        return IntStream.range(0, TIMES)
                .mapToObj(tick -> at.apply(tick / (TIMES - 1.0)))
                .toArray(float[][]::new);
    }
}
