package tfm.io.table;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.HexFormat;

/** Tells a text's encoding from its start. */
public final class Encoding {
    private static final Charset WINDOWS = Charset.forName("windows-1252");

    private Encoding() {}

    /** A whole file's text, without its byte order mark. */
    public static String decode(byte[] bytes) {
        return new String(bytes, detect(bytes)).replaceFirst("^\uFEFF", "");
    }

    /** UTF-16 by its mark or its zero bytes, UTF-8 if the bytes are valid as that, and else Windows-1252. */
    static Charset detect(byte[] start) {
        String marks = HexFormat.of().formatHex(start, 0, Math.min(4, start.length));
        if (marks.matches("fffe.*|(?!00)..00(?!00)..00")) {
            return UTF_16LE;
        } else if (marks.matches("feff.*|00(?!00)..00(?!00)..")) {
            return UTF_16BE;
        }
        return UTF_8.newDecoder()
                        .decode(ByteBuffer.wrap(start), CharBuffer.allocate(start.length), false)
                        .isError()
                ? WINDOWS
                : UTF_8;
    }
}
