package tfm.io.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import tfm.core.InputException;

/** NumPy's file format: a magic string, a Python dictionary with the type and shape, and then the values. */
public final class Npy {
    static final String MAGIC = "\u0093NUMPY";

    private static final Pattern TYPE = Pattern.compile("['\"]descr['\"]:\\s*['\"]([<>|=])(f[248]|[iu][1248]|b1)['\"]");
    private static final Pattern SHAPE = Pattern.compile("['\"]shape['\"]:\\s*\\(([\\d,\\sL]*)\\)");
    private static final Pattern ORDER = Pattern.compile("['\"]fortran_order['\"]:\\s*(True|False)");
    private static final int ALIGNMENT = 64;
    private static final int LONGEST_HEADER = 1 << 16;

    /** A buffer holds under 2 GB, so a file is mapped in pieces of 2³⁰ bytes. */
    private static final int PIECE_BITS = 30;

    private Npy() {}

    /** What a file says of itself. The length is that of all that precedes the values. */
    record Header(String dictionary, long length) {
        static Header read(InputStream in) throws IOException {
            byte[] start = in.readNBytes(MAGIC.length() + 2);
            int lengthBytes =
                    start.length == MAGIC.length() + 2 && start[MAGIC.length()] == 1 ? Short.BYTES : Integer.BYTES;
            int length = ByteBuffer.wrap(Arrays.copyOf(in.readNBytes(lengthBytes), Integer.BYTES))
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .getInt();
            byte[] text = in.readNBytes(Math.max(0, Math.min(length, LONGEST_HEADER)));
            if (!new String(start, ISO_8859_1).startsWith(MAGIC) || length == 0 || text.length != length) {
                throw new InputException("the .npy header is cut short or damaged");
            }
            return new Header(new String(text, UTF_8), (long) start.length + lengthBytes + length);
        }

        /** A size beyond a long counts as the largest one. */
        List<Long> shape() {
            return Pattern.compile("\\d+")
                    .matcher(field(SHAPE, "the .npy header has no shape").group(1))
                    .results()
                    .map(size -> size.group().length() > 18 ? Long.MAX_VALUE : Long.parseLong(size.group()))
                    .toList();
        }

        /** Refuses a file of this size if it cannot hold what is promised. */
        void check(long size) {
            BigInteger promised = shape().stream()
                    .map(BigInteger::valueOf)
                    .reduce(BigInteger.valueOf(itemBytes()), BigInteger::multiply);
            if (promised.compareTo(BigInteger.valueOf(size - length)) != 0) {
                throw new InputException("the header promises the shape " + shape() + " in " + promised + " bytes, but "
                        + (size - length) + " follow");
            }
        }

        private int itemBytes() {
            return type().group(2).charAt(1) - '0';
        }

        private Matcher type() {
            return field(
                    TYPE,
                    "the array does not hold plain numbers; pickled objects, text, complex numbers and records are not read");
        }

        private Matcher field(Pattern pattern, String otherwise) {
            Matcher found = pattern.matcher(dictionary);
            if (!found.find()) {
                throw new InputException(otherwise);
            }
            return found;
        }
    }

    /** What precedes little-endian 32-bit floats of this shape. */
    public static byte[] header(List<Integer> shape) {
        String dictionary = "{'descr': '<f4', 'fortran_order': False, 'shape': ("
                + shape.stream().map(Object::toString).collect(Collectors.joining(", ")) + "), }";
        int before = MAGIC.length() + 2 + Short.BYTES;
        byte[] text = (dictionary + " ".repeat(Math.floorMod(-(before + dictionary.length() + 1), ALIGNMENT)) + "\n")
                .getBytes(UTF_8);
        return ByteBuffer.allocate(before + text.length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(MAGIC.getBytes(ISO_8859_1))
                .put(new byte[] {1, 0})
                .putShort((short) text.length)
                .put(text)
                .array();
    }

    static NumberArray read(Path file) throws IOException {
        return read(file, "an array");
    }

    /** Any numeric type, byte order and layout. The values are mapped, so they take none of the heap. */
    static NumberArray read(Path file, String name) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            Header header = Header.read(Channels.newInputStream(channel));
            header.check(channel.size());
            Matcher type = header.type();
            List<ByteBuffer> pieces = new ArrayList<>();
            for (long from = header.length; from < channel.size(); from += 1L << PIECE_BITS) {
                pieces.add(channel.map(
                                FileChannel.MapMode.READ_ONLY, from, Math.min(1L << PIECE_BITS, channel.size() - from))
                        .order(type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN));
            }
            Item item = item(type.group(2));
            int size = header.itemBytes();
            return new NumberArray(
                    name,
                    header.shape(),
                    header.field(ORDER, "the .npy header has no order").group(1).equals("True"),
                    index -> item.at(pieces.get((int) ((index * size) >> PIECE_BITS)), (int)
                            (index * size % (1L << PIECE_BITS))));
        }
    }

    private interface Item {
        double at(ByteBuffer bytes, int place);
    }

    private static Item item(String type) {
        return switch (type) {
            case "f8" -> ByteBuffer::getDouble;
            case "f4" -> ByteBuffer::getFloat;
            case "f2" -> (bytes, place) -> half(bytes.getShort(place));
            case "i8" -> (bytes, place) -> (double) bytes.getLong(place);
            case "i4" -> ByteBuffer::getInt;
            case "i2" -> ByteBuffer::getShort;
            case "i1" -> ByteBuffer::get;
            case "u8" -> (bytes, place) -> Double.parseDouble(Long.toUnsignedString(bytes.getLong(place)));
            case "u4" -> (bytes, place) -> (double) Integer.toUnsignedLong(bytes.getInt(place));
            case "u2" -> ByteBuffer::getChar;
            default -> (bytes, place) -> Byte.toUnsignedInt(bytes.get(place));
        };
    }

    /** A sign bit, five bits of exponent and ten of fraction. */
    private static double half(short bits) {
        int exponent = (bits >> 10) & 31;
        int fraction = bits & 1023;
        double size = switch (exponent) {
            case 0 -> Math.scalb((double) fraction, -24);
            case 31 -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
            default -> Math.scalb(1024.0 + fraction, exponent - 25);
        };
        return bits < 0 ? -size : size;
    }
}
