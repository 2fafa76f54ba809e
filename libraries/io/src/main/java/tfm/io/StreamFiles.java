package tfm.io;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import tfm.core.InputException;
import tfm.core.Progress;
import tfm.core.history.ArrayHistory;
import tfm.core.history.CovariateNames;
import tfm.core.history.Covariates;
import tfm.core.model.Model;
import tfm.core.stream.SignalStream;
import tfm.io.domain.DefinitionFile;
import tfm.io.file.InputFiles;
import tfm.io.frames.Columns;
import tfm.io.frames.CovariateTable;
import tfm.io.frames.FrameFile;
import tfm.io.frames.Frames;
import tfm.io.table.Format;

/**
 * Reads a user's files as the commands do. Whatever a reader had to work out, such as a separator or a column of times, is
 * told to {@code notes}. A file that is wrong or ambiguous throws {@link InputException}.
 */
public final class StreamFiles {
    private StreamFiles() {}

    /** A definition, with the domain that its files describe and that domain's basis. */
    public static SignalStream stream(Path definition, Consumer<String> notes) {
        return DefinitionFile.read(definition, Map.of(), notes).stream(Progress.SILENT);
    }

    public static Model model(Path file) {
        return InputFiles.read(file, Model::decode);
    }

    /** The rows of a table or an array, in the order of the stream's elements, and with NaN for what is missing. */
    public static List<float[]> frames(SignalStream stream, Path file, Consumer<String> notes) {
        return read(stream, file, notes).readings();
    }

    /** The rows of a file with a column of times, as a series. */
    public static ArrayHistory history(SignalStream stream, Path file, Consumer<String> notes) {
        Frames frames = read(stream, file, notes);
        if (frames.knownTimes() == null) {
            throw new InputException(file + ": there is no column of times; pass the time of its first row");
        }
        return frames.history();
    }

    /** The same for a file that may have no times. Its first row is then at the start. */
    public static ArrayHistory history(SignalStream stream, Path file, Instant start, Consumer<String> notes) {
        return read(stream, file, notes).timed(0, start).history();
    }

    /** A table of times and covariates, for {@link ArrayHistory#with}. */
    public static Covariates covariates(SignalStream stream, Path file, Consumer<String> notes) {
        CovariateNames names = new CovariateNames(stream.definition(), stream.layout());
        return CovariateTable.read(file, Format.NONE, names, notes).covariates(names);
    }

    private static Frames read(SignalStream stream, Path file, Consumer<String> notes) {
        Columns columns =
                Columns.of(stream.definition(), stream.layout(), stream.domain().named());
        return Frames.read(FrameFile.open(file, Format.NONE, columns, notes), stream.definition(), notes);
    }
}
