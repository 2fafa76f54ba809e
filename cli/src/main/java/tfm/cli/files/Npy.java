package tfm.cli.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import tfm.core.InputException;

/** NumPy's file format: a magic string, a Python dictionary with the type and shape, and then the values. */
final class Npy {
    private static final byte[] MAGIC = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y'};
    private static final Pattern TYPE = Pattern.compile("'descr':\\s*'([<>|=])(f[248]|[iu][1248]|b1)'");
    private static final Pattern SHAPE = Pattern.compile("'shape':\\s*\\(([\\d,\\sL]*)\\)");
    private static final int ALIGNMENT = 64;

    private Npy() {}

    static boolean recognizes(byte[] file) {
        return file.length >= MAGIC.length && Arrays.equals(file, 0, MAGIC.length, MAGIC, 0, MAGIC.length);
    }

    /** Any numeric type, byte order and layout. A vector is one row. */
    static double[][] read(byte[] file) {
        ByteBuffer bytes = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
        String header = header(bytes);
        Matcher type = TYPE.matcher(header);
        if (!type.find()) {
            throw new InputException(
                    "the array does not hold plain numbers; pickled objects, text and records are not read");
        }
        List<BigInteger> shape = shape(header);
        int itemBytes = type.group(2).charAt(1) - '0';
        BigInteger promised = shape.stream().reduce(BigInteger.valueOf(itemBytes), BigInteger::multiply);
        if (promised.signum() == 0) {
            throw new InputException("the array is empty: its shape is " + shape);
        }
        if (promised.compareTo(BigInteger.valueOf(bytes.remaining())) > 0) {
            throw new InputException("the header promises the shape " + shape + " in " + promised + " bytes, but "
                    + bytes.remaining() + " follow");
        }
        bytes.order(type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        int rows = shape.size() == 1 ? 1 : shape.get(0).intValue();
        int columns = shape.get(shape.size() - 1).intValue();
        boolean byColumn = header.matches("(?s).*'fortran_order':\\s*True.*");
        DoubleSupplier next = reader(type.group(2), bytes);
        double[][] values = new double[rows][columns];
        for (int i = 0; i < rows * columns; i++) {
            values[byColumn ? i % rows : i / columns][byColumn ? i / rows : i % columns] = next.getAsDouble();
        }
        return values;
    }

    /** What precedes little-endian 32-bit floats of this shape. */
    static byte[] header(List<Integer> shape) {
        String dictionary = "{'descr': '<f4', 'fortran_order': False, 'shape': ("
                + shape.stream().map(Object::toString).collect(Collectors.joining(", ")) + "), }";
        int before = MAGIC.length + 2 + Short.BYTES;
        byte[] text = (dictionary + " ".repeat(Math.floorMod(-(before + dictionary.length() + 1), ALIGNMENT)) + "\n")
                .getBytes(UTF_8);
        return ByteBuffer.allocate(before + text.length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(MAGIC)
                .put(new byte[] {1, 0})
                .putShort((short) text.length)
                .put(text)
                .array();
    }

    private static String header(ByteBuffer bytes) {
        long length = Long.MAX_VALUE;
        if (bytes.remaining() >= MAGIC.length + 2 + Integer.BYTES) {
            boolean firstVersion = bytes.get(MAGIC.length) == 1;
            bytes.position(MAGIC.length + 2);
            length = firstVersion ? Short.toUnsignedInt(bytes.getShort()) : Integer.toUnsignedLong(bytes.getInt());
        }
        if (length > bytes.remaining()) {
            throw new InputException("the .npy header is cut short");
        }
        byte[] text = new byte[(int) length];
        bytes.get(text);
        return new String(text, UTF_8);
    }

    private static List<BigInteger> shape(String header) {
        Matcher found = SHAPE.matcher(header);
        List<BigInteger> shape = Pattern.compile("\\d+")
                .matcher(found.find() ? found.group(1) : "")
                .results()
                .map(size -> new BigInteger(size.group()))
                .toList();
        if (shape.isEmpty() || shape.size() > 2) {
            throw new InputException("the array has the shape " + shape + ", but a table has two axes");
        }
        return shape;
    }

    private static DoubleSupplier reader(String type, ByteBuffer bytes) {
        return switch (type) {
            case "f8" -> bytes::getDouble;
            case "f4" -> bytes::getFloat;
            case "f2" -> () -> half(bytes.getShort());
            case "i8" -> () -> (double) bytes.getLong();
            case "i4" -> bytes::getInt;
            case "i2" -> bytes::getShort;
            case "i1" -> bytes::get;
            case "u8" -> () -> Double.parseDouble(Long.toUnsignedString(bytes.getLong()));
            case "u4" -> () -> (double) Integer.toUnsignedLong(bytes.getInt());
            case "u2" -> bytes::getChar;
            default -> () -> Byte.toUnsignedInt(bytes.get());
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
