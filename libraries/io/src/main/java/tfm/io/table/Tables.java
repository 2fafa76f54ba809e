package tfm.io.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Path;
import tfm.core.InputException;

/** Opens a table of any format, which is told from its first bytes and never from its name. */
public final class Tables {
    private static final String FORMATS =
            "tables are read as text, Parquet, .xlsx, .npy, .npz or .mat, each also under gzip";

    private Tables() {}

    /**
     * All rows of the table are equally long.
     *
     * @param values how many a frame has, or 0 if that is not known; an array's last axes may make them up
     */
    public static Table open(Path path, Format format, int values) {
        return open(path, format, values, false);
    }

    /** The rows of text may differ in length. */
    public static Table openRagged(Path path, Format format) {
        return open(path, format, 0, true);
    }

    private static Table open(Path path, Format format, int values, boolean ragged) {
        try {
            Location location = Location.of(path);
            if (location.isGzip()) {
                Expansion.checkGzip(location.file());
            }
            String start = new String(location.start(512), ISO_8859_1);
            UnreadFormats.checkBytes(start);
            boolean zipped = start.startsWith("PK\u0003\u0004") || start.startsWith("PK\u0005\u0006");
            if (zipped && location.unpacked(SheetLines::recognizes)) {
                return new LineTable(SheetLines.of(location.unpacked(), location.member()), format, ragged);
            } else if (zipped) {
                return new ArrayTable(Npz.read(location), format, values);
            } else if (start.startsWith("MATLAB 5.0") || start.matches("(?s).{124}(\u0000\u0001IM|\u0001\u0000MI).*")) {
                return new ArrayTable(MatFile.read(location), format, values);
            }
            location.checkNoMember();
            if (start.startsWith(Npy.MAGIC)) {
                return new ArrayTable(location.unpacked(Npy::read), format, values);
            }
            return new LineTable(
                    start.startsWith("PAR1\u0015")
                            ? ParquetLines.of(location.unpacked())
                            : TextLines.of(location, format),
                    format,
                    ragged);
        } catch (InputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw Location.unreadable(e);
        }
    }

    static InputException unknownFormat(String what) {
        return new InputException(what + "; " + FORMATS);
    }
}
