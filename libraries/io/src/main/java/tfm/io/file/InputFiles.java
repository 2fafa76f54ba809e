package tfm.io.file;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.function.Supplier;
import tfm.core.InputException;
import tfm.io.table.Cells;

/** Opens a user's file, and puts its name in front of whatever is wrong with it. */
public final class InputFiles {
    private static final long LARGEST = Integer.MAX_VALUE - 16L;

    private InputFiles() {}

    public static <T> T read(Path file, Function<byte[], T> parser) {
        try {
            if (Files.isDirectory(file)) {
                throw new InputException("this is a folder, not a file");
            }
            if (Files.size(file) > LARGEST) {
                throw new InputException("the file is larger than the limit of 2 GB");
            }
            return parser.apply(Files.readAllBytes(file));
        } catch (NoSuchFileException e) {
            throw new InputException(file + ": no such file", e);
        } catch (IOException e) {
            throw new InputException(file + ": cannot be read: " + e, e);
        } catch (InputException e) {
            throw e.in(file);
        }
    }

    /** Puts a file's name in front of what is wrong with something that was read from it. */
    public static <T> T blame(Path file, Supplier<T> work) {
        try {
            return work.get();
        } catch (InputException e) {
            throw e.in(file);
        }
    }

    /** A file that a definition names. A dash stays standard input. */
    public static Path beside(Path definition, String name) {
        try {
            return name.equals("-") ? Path.of(name) : definition.resolveSibling(name);
        } catch (InvalidPathException e) {
            throw new InputException(definition + ": " + Cells.shown(name) + " cannot be a file's name", e);
        }
    }
}
