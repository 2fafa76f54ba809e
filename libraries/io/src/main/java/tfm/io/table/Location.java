package tfm.io.table;

import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.IOFunction;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;

/**
 * Where a table's bytes are. They can be opened any number of times.
 *
 * @param member the NAME of {@code FILE:NAME}
 */
record Location(Path file, @Nullable String member) {
    private static final int BUFFER = 1 << 16;

    /** A pipe can be read only once, so it is copied to a temporary file. */
    private static final Map<Path, Path> COPIES = new HashMap<>();

    /** A dash is standard input. A file whose name has a colon wins over a member. */
    static Location of(Path given) throws IOException {
        String text = given.toString();
        int colon = text.lastIndexOf(':');
        Path whole = colon > 0 && !Files.exists(given) ? Path.of(text.substring(0, colon)) : given;
        Path file = whole.toString().equals("-") || Files.exists(whole) ? whole : given;
        if (Files.isDirectory(file)) {
            throw new InputException("this is a folder, not a file");
        }
        boolean piped = file.toString().equals("-") || !Files.isRegularFile(file);
        return new Location(piped ? copyOf(file) : file, file.equals(given) ? null : text.substring(colon + 1));
    }

    /** The libraries for Parquet and Excel throw unchecked exceptions of many kinds at a damaged file. */
    static InputException unreadable(Exception cause) {
        return new InputException(
                cause instanceof NoSuchFileException
                        ? "no such file"
                        : cause instanceof EOFException
                                ? "the file is cut short"
                                : cause instanceof ZipException
                                        ? "the archive is damaged: " + cause.getMessage()
                                        : "cannot be read: " + cause,
                cause);
    }

    /** In a temporary file that ends with the process. */
    static Path copy(InputStream in) throws IOException {
        return copy(in, Long.MAX_VALUE);
    }

    /** Of no more than so many bytes. */
    static Path copy(InputStream in, long most) throws IOException {
        Path copy = Files.createTempFile("tfm-", ".table");
        copy.toFile().deleteOnExit();
        // FileChannel.transferFrom would swallow an error that comes after the first bytes, such as a wrong checksum.
        try (OutputStream out = Files.newOutputStream(copy)) {
            IOUtils.copyLarge(in, out, 0, most, new byte[BUFFER]);
        }
        return copy;
    }

    boolean isGzip() throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return in.read() == 0x1f && in.read() == 0x8b;
        }
    }

    /** Through gzip, if it has that. */
    InputStream open() throws IOException {
        return isGzip() ? new GZIPInputStream(Files.newInputStream(file), BUFFER) : Files.newInputStream(file);
    }

    byte[] start(int most) throws IOException {
        try (InputStream in = open()) {
            return in.readNBytes(most);
        }
    }

    /** The same for a reader that has read or mapped all of the file when it returns. A copy is then deleted. */
    <T> T unpacked(IOFunction<Path, T> reader) throws IOException {
        return isGzip() ? consumed(unpacked(), reader) : reader.apply(file);
    }

    static <T> T consumed(Path copy, IOFunction<Path, T> reader) throws IOException {
        try {
            return reader.apply(copy);
        } finally {
            Files.delete(copy);
        }
    }

    /** For the formats that are not read from front to back. */
    Path unpacked() throws IOException {
        try (InputStream in = open()) {
            return isGzip() ? copy(in) : file;
        }
    }

    void checkNoMember() {
        if (member != null) {
            throw new InputException("the file holds one table, so it has no array '" + member + "'");
        }
    }

    static boolean isTable(List<Long> shape) {
        return shape.stream().filter(size -> size > 1).count() > 1;
    }

    /** The array that was named, or the only one, or the only one that is a table. Takes each array's shape by its name. */
    String choose(SortedMap<String, List<Long>> arrays) {
        List<String> tables = arrays.keySet().stream()
                .filter(name -> isTable(arrays.getOrDefault(name, List.of())))
                .toList();
        if (member == null ? tables.size() == 1 || arrays.size() == 1 : arrays.containsKey(member)) {
            return member != null ? member : tables.isEmpty() ? arrays.firstKey() : tables.get(0);
        }
        String listed = arrays.entrySet().stream()
                .limit(20)
                .map(array -> array.getKey() + " " + array.getValue())
                .collect(Collectors.joining(", "));
        throw new InputException(
                arrays.isEmpty()
                        ? "the file holds no array of numbers"
                        : (member == null ? "" : "there is no array '" + member + "': ") + "the file holds the arrays "
                                + listed + "; pick one with FILE:NAME");
    }

    private static synchronized Path copyOf(Path pipe) throws IOException {
        Path copy = COPIES.get(pipe);
        if (copy == null) {
            try (InputStream in = pipe.toString().equals("-")
                    ? System.in
                    : new FileInputStream(
                            pipe.toRealPath(LinkOption.NOFOLLOW_LINKS).toFile())) {
                copy = copy(in);
            }
            COPIES.put(pipe, copy);
        }
        return copy;
    }
}
