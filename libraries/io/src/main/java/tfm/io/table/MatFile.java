package tfm.io.table;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import tfm.core.InputException;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.format.Mat5File;
import us.hebi.matlab.mat.format.Mat5Reader;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;

/** MATLAB's files up to version 7, with full or sparse matrices of real numbers. */
final class MatFile {
    private static final Set<MatlabType> NO_NUMBERS = EnumSet.of(
            MatlabType.Cell,
            MatlabType.Structure,
            MatlabType.Object,
            MatlabType.Character,
            MatlabType.Function,
            MatlabType.Opaque);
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
        load(file, most, header -> {
            if (!NO_NUMBERS.contains(header.getType())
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
        String name = location.choose(shapes);
        List<Long> shape = Objects.requireNonNull(shapes.get(name));
        if (shape.stream().mapToDouble(Long::doubleValue).reduce(1, (a, b) -> a * b) > Math.max(most, MOST_VALUES)) {
            throw new InputException(
                    "the array '" + name + "' claims the shape " + shape + ", more than the file can hold");
        }
        Mat5File loaded =
                load(file, most, header -> header.getName().equals(name) && !NO_NUMBERS.contains(header.getType()));
        Matrix matrix = guarded(() -> loaded.getMatrix(name));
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
        } catch (IOException | OutOfMemoryError e) {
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
