package tfm.io.table;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import tfm.core.InputException;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.format.Mat5File;
import us.hebi.matlab.mat.format.Mat5Reader;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;
import us.hebi.matlab.mat.types.Struct;

/** MATLAB's files up to version 7, with full or sparse matrices of real numbers, also inside cell arrays and structures. */
final class MatFile {
    private static final Set<MatlabType> NO_NUMBERS =
            EnumSet.of(MatlabType.Object, MatlabType.Character, MatlabType.Function, MatlabType.Opaque);

    private static final int HEADER = 128;
    private static final int TAG = 8;
    private static final int COMPRESSED = 15;

    /** Of a sparse matrix, whose zeros the file does not hold. */
    private static final long MOST_VALUES = 100_000_000;

    private MatFile() {}

    static NumberArray read(Location location) throws IOException {
        Path file = location.unpacked();
        long most = mostBytes(file);
        SortedMap<String, List<Long>> shapes = new TreeMap<>();
        Map<String, NumberArray> nested = new HashMap<>();
        Mat5File containers = load(file, most, header -> {
            if (header.getType() == MatlabType.Cell || header.getType() == MatlabType.Structure) {
                return true;
            } else if (!NO_NUMBERS.contains(header.getType())
                    && !header.isComplex()
                    && !header.getName().isEmpty()) {
                shapes.put(
                        header.getName(),
                        Arrays.stream(header.getDimensions())
                                .asLongStream()
                                .boxed()
                                .toList());
            }
            return false;
        });
        containers.getEntries().forEach(entry -> collect(entry.getName(), entry.getValue(), nested));
        // A table that stands by itself wins over those in containers, unless one is named.
        if (location.member() != null || shapes.values().stream().noneMatch(Location::isTable)) {
            nested.forEach((own, array) -> shapes.put(own, array.shape()));
        }
        String name = location.choose(shapes);
        if (nested.containsKey(name)) {
            return nested.get(name);
        }
        List<Long> shape = Objects.requireNonNull(shapes.get(name));
        if (shape.stream().mapToDouble(Long::doubleValue).reduce(1, (a, b) -> a * b) > Math.max(most, MOST_VALUES)) {
            throw new InputException(
                    "the array '" + name + "' claims the shape " + shape + ", more than the file can hold");
        }
        Mat5File loaded = load(file, most, header -> header.getName().equals(name));
        return array(name, guarded(() -> loaded.getMatrix(name)));
    }

    /** Names a structure's fields as in {@code s.data}, and cells as in {@code data{2}}. Cells of equally long vectors are one table's columns. */
    private static void collect(String name, Array value, Map<String, NumberArray> found) {
        if (value instanceof Matrix matrix && !matrix.isComplex() && matrix.getNumElements() > 1) {
            found.put(name, array(name, matrix));
        } else if (value instanceof Struct struct && struct.getNumElements() == 1) {
            struct.getFieldNames().forEach(field -> collect(name + "." + field, struct.get(field), found));
        } else if (value instanceof Cell cells) {
            Map<String, NumberArray> parts = new LinkedHashMap<>();
            IntStream.range(0, cells.getNumElements())
                    .forEach(i -> collect(name + "{" + (i + 1) + "}", cells.get(i), parts));
            List<NumberArray> columns = List.copyOf(parts.values());
            if (columns.size() == cells.getNumElements()
                    && columns.stream().map(NumberArray::shape).distinct().count() == 1
                    && !Location.isTable(columns.get(0).shape())) {
                long rows = Collections.max(columns.get(0).shape());
                found.put(
                        name,
                        new NumberArray(
                                "the cell array '" + name + "'",
                                List.of(rows, (long) columns.size()),
                                true,
                                index -> columns.get((int) (index / rows))
                                        .values()
                                        .applyAsDouble(index % rows)));
            } else {
                found.putAll(parts);
            }
        }
    }

    private static NumberArray array(String name, Matrix matrix) {
        List<Long> shape =
                Arrays.stream(matrix.getDimensions()).asLongStream().boxed().toList();
        return new NumberArray(
                "the array '" + name + "'",
                shape,
                true,
                index -> guarded(() -> matrix instanceof Sparse
                        ? matrix.getDouble((int) (index % shape.get(0)), (int) (index / shape.get(0)))
                        : matrix.getDouble((int) index)));
    }

    /** The most that one variable can take. Refuses one that claims more than the rest of the file. */
    private static long mostBytes(Path file) throws IOException {
        try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
            in.seek(HEADER - 2);
            IntUnaryOperator ordered = in.read() == 'I' ? Integer::reverseBytes : IntUnaryOperator.identity();
            long most = 0;
            for (long place = HEADER; place + TAG <= in.length(); ) {
                in.seek(place);
                boolean compressed = ordered.applyAsInt(in.readInt()) == COMPRESSED;
                long size = Integer.toUnsignedLong(ordered.applyAsInt(in.readInt()));
                if (size > in.length() - place - TAG) {
                    throw new InputException(
                            "a variable promises " + size + " bytes, but " + (in.length() - place - TAG) + " follow");
                }
                most = Math.max(most, compressed ? size * Expansion.DEFLATE_RATIO : size);
                place += TAG + size;
            }
            return most;
        }
    }

    private static Mat5File load(Path file, long most, Mat5Reader.EntryFilter filter) {
        BufferAllocator bounded = new BufferAllocator() {
            @Override
            public ByteBuffer allocate(int bytes) {
                if (bytes > most) {
                    throw new IllegalArgumentException(
                            "an array promises " + bytes + " bytes, more than the file can hold");
                }
                return ByteBuffer.allocate(bytes);
            }

            @Override
            public void release(ByteBuffer buffer) {}
        };
        try (Source source = Sources.openStreamingFile(file.toFile())) {
            return Mat5.newReader(source)
                    .setBufferAllocator(bounded)
                    .disableSubsystemProcessing()
                    .setEntryFilter(filter)
                    .readMat();
        } catch (IOException | OutOfMemoryError | StackOverflowError e) {
            // The library allocates what the tags of a name and a shape claim, without asking the allocator.
            throw damaged(Objects.requireNonNullElse(e.getCause(), e));
        }
    }

    /** The library checks a sparse matrix's indexes only when they are used. */
    private static <T> T guarded(Supplier<T> access) {
        try {
            return access.get();
        } catch (IllegalArgumentException | IndexOutOfBoundsException | ClassCastException e) {
            throw damaged(e);
        }
    }

    private static InputException damaged(Throwable cause) {
        return new InputException(
                "the .mat file is damaged"
                        + (cause instanceof OutOfMemoryError
                                ? " or too large for the heap"
                                : cause.getMessage() == null ? "" : ": " + cause.getMessage()),
                cause);
    }
}
