package tfm.io.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import tfm.core.InputException;

/** NumPy's archive: a zip file of {@code .npy} files. */
final class Npz {
    private static final String SUFFIX = ".npy";

    private Npz() {}

    static NumberArray read(Location location) throws IOException {
        return location.unpacked(file -> read(location, file));
    }

    private static NumberArray read(Location location, Path file) throws IOException {
        try (ZipFile zip = new ZipFile(file.toFile())) {
            Map<String, Npy.Header> headers = new HashMap<>();
            SortedMap<String, List<Long>> shapes = new TreeMap<>();
            for (ZipEntry entry : zip.stream()
                    .filter(entry -> entry.getName().endsWith(SUFFIX))
                    .toList()) {
                try (InputStream in = zip.getInputStream(entry)) {
                    String name = entry.getName().substring(0, entry.getName().length() - SUFFIX.length());
                    Npy.Header header = Npy.Header.read(in);
                    headers.put(name, header);
                    shapes.put(name, header.shape());
                }
            }
            if (shapes.isEmpty()) {
                throw Tables.unknownFormat(
                        "this zip file holds no .npy file, so unpack it, or save an .ods sheet as .xlsx");
            } else if (shapes.keySet().containsAll(Set.of("format", "shape", "data")) && location.member() == null) {
                throw new InputException(
                        "this is one of SciPy's sparse matrices; save its toarray(), or list its edges");
            }
            String name = location.choose(shapes);
            ZipEntry entry = zip.getEntry(name + SUFFIX);
            Objects.requireNonNull(headers.get(name)).check(entry.getSize());
            Expansion.check(entry.getCompressedSize(), entry.getSize());
            try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
                return Location.consumed(Location.copy(in, entry.getSize()), copy -> {
                    if (in.getChecksum().getValue() != entry.getCrc()) {
                        throw new ZipException("the checksum of '" + name + "' is wrong");
                    }
                    return Npy.read(copy, "the array '" + name + "'");
                });
            }
        } catch (IllegalArgumentException e) {
            throw new ZipException("a name in it is not UTF-8");
        }
    }
}
