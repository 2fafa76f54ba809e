package tfm.io.file;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import tfm.core.InputException;

/** A file that is written beside its place and moved there when it is whole, so a failure loses no earlier one. */
public final class OutputFile implements AutoCloseable {
    private final Path target;
    private final Path draft;
    private final OutputStream stream;

    /** Fails now, before the work, if the file cannot be written. */
    public OutputFile(Path target) {
        this.target = target;
        if (Files.isDirectory(target)) {
            throw new InputException(target + ": this is a folder, not a file");
        }
        draft = target.resolveSibling(
                "." + target.getFileName() + "." + ProcessHandle.current().pid() + ".part");
        try {
            stream = new BufferedOutputStream(Files.newOutputStream(draft));
        } catch (IOException e) {
            throw new InputException(
                    target + ": cannot be written"
                            + (e instanceof NoSuchFileException ? ", since its folder does not exist" : ": " + e),
                    e);
        }
        draft.toFile().deleteOnExit();
    }

    /** Whether writing one file would replace another, which may be named as {@code FILE:NAME}. */
    public static boolean replaces(Path output, Path input) {
        try {
            return Files.isRegularFile(output)
                    && Files.isSameFile(
                            output,
                            Files.exists(input)
                                    ? input
                                    : Path.of(input.toString().replaceFirst(":[^:]*$", "")));
        } catch (IOException e) {
            return false;
        }
    }

    /** Where it is written until it is whole, for a library that takes no stream. */
    Path draft() {
        return draft;
    }

    public OutputStream stream() {
        return stream;
    }

    public void commit() throws IOException {
        stream.close();
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void close() throws IOException {
        stream.close();
        Files.deleteIfExists(draft);
    }
}
