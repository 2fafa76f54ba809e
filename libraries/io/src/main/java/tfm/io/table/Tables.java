package tfm.io.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Path;
import tfm.core.InputException;

/** Opens a table of any format, which is told from its first bytes and never from its name. */
public final class Tables {
    private static final String FORMATS = "tables are read as text, .npy, .npz or .mat, each also under gzip";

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
            String start = new String(location.start(128), ISO_8859_1);
            NumberArray array;
            if (start.startsWith(Npy.MAGIC)) {
                location.checkNoMember();
                array = Npy.read(location.unpacked());
            } else if (start.startsWith("PK\u0003\u0004") || start.startsWith("PK\u0005\u0006")) {
                array = Npz.read(location);
            } else if (start.startsWith("MATLAB 7.3")) {
                throw new InputException("this .mat file is HDF5, which is not read; in MATLAB, save it with -v7");
            } else if (start.startsWith("MATLAB 5.0") || start.matches("(?s).{124}(\u0000\u0001IM|\u0001\u0000MI)")) {
                array = MatFile.read(location);
            } else {
                location.checkNoMember();
                return new LineTable(location, format, ragged);
            }
            return new ArrayTable(array, format, values);
        } catch (IOException e) {
            throw Location.unreadable(e);
        }
    }

    static InputException unknownFormat(String what) {
        return new InputException(what + "; " + FORMATS);
    }
}
