package tfm.io.table;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Optional;
import java.util.function.Predicate;

/** The lines of a text. Its separator is worked out from the start of the file. */
record TextLines(Location location, Format format, Charset charset, Splitter splitter) implements Lines {
    private static final int SAMPLE_BYTES = 1 << 20;

    static TextLines of(Location location, Format format) throws IOException {
        String named = format.settings().encoding();
        Charset charset;
        try (InputStream in = location.open()) {
            charset = named == null ? Encoding.of(in) : Charset.forName(named);
        }
        String start = new String(location.start(SAMPLE_BYTES), charset);
        if (start.contains("\0\0\0") || start.chars().anyMatch(letter -> letter > 0 && letter < '\t')) {
            throw Tables.unknownFormat("the file is not text");
        }
        String sample = start.replaceAll("[\0\uFEFF]", "");
        UnreadFormats.checkText(sample);
        return new TextLines(location, format, charset, Splitter.detect(sample, format));
    }

    @Override
    public void scan(Predicate<Splitter.Line> visitor) throws IOException {
        try (Reader text = Encoding.reader(location.open(), charset)) {
            splitter.scan(text, visitor);
        } catch (CharacterCodingException e) {
            throw format.doubt("the file is not " + charset.name() + " text throughout", "encoding", "NAME");
        }
    }

    @Override
    public String describe() {
        return splitter.describe() + " "
                + charset.name().replace("windows", "Windows").replace("US-ASCII", "UTF-8") + " text";
    }

    @Override
    public Optional<Character> separator() {
        return Optional.of(splitter.separator());
    }
}
