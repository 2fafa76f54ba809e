package tfm.io.table;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import org.apache.commons.io.Charsets;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.CharacterFilterReader;
import org.mozilla.universalchardet.UniversalDetector;
import tfm.core.InputException;

/** Turns bytes into text, in the encoding that Mozilla's detector finds. */
public final class Encoding {
    private Encoding() {}

    /** A whole file's text. */
    public static String decode(byte[] bytes) {
        try {
            return IOUtils.toString(reader(new ByteArrayInputStream(bytes), of(new ByteArrayInputStream(bytes))));
        } catch (IOException e) {
            throw new InputException("the file is not text in a known encoding; save it as UTF-8", e);
        }
    }

    static Charset of(InputStream in) throws IOException {
        return Charsets.toCharset(UniversalDetector.detectCharset(in), Charset.forName("windows-1252"));
    }

    /** Byte order marks and zero characters are no part of a text. */
    static Reader reader(InputStream in, Charset charset) {
        return new CharacterFilterReader(
                new InputStreamReader(in, charset.newDecoder()), letter -> letter == '\uFEFF' || letter == 0) {};
    }
}
