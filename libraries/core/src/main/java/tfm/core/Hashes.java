package tfm.core;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;

/** SHA-256 names for content: models, bases, layouts and chunks. */
public final class Hashes {
    private static final int ID_DIGITS = 16;

    private Hashes() {}

    /** All 64 hexadecimal digits. */
    public static String sha256(byte[] content) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(content));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }

    /** The first 16 digits: short enough to type and to repeat in every record. */
    public static String id(byte[] content) {
        return sha256(content).substring(0, ID_DIGITS);
    }

    /** The id of a sequence. Each part is prefixed with its length, so no two sequences read alike. */
    public static String id(List<?> parts) {
        StringBuilder text = new StringBuilder();
        for (Object part : parts) {
            String value = part.toString();
            text.append(value.length()).append(':').append(value);
        }
        return id(text.toString().getBytes(UTF_8));
    }

    /** A seed that follows from a sequence. It is below 2⁵³, so it fits a JSON number. */
    public static long seed(List<?> parts) {
        return Long.parseUnsignedLong(id(parts), 16) >>> 11;
    }
}
