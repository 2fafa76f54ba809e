package tfm.wire;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tfm.avro.Frame;

/**
 * A frame as it was sent, in either encoding, before its stream has been looked up.
 *
 * @param time text for {@link Times}, since a time without an offset needs the stream's zone
 */
public record IncomingFrame(
        String stream, String series, @Nullable String time, Values values, boolean backfill) {
    /** The series of a frame that names none. */
    public static final String DEFAULT_SERIES = "default";

    /** Of a stream or a series. */
    public static final int LONGEST_NAME = 256;

    public IncomingFrame {
        if (stream.length() > LONGEST_NAME || series.isEmpty() || series.length() > LONGEST_NAME) {
            throw new BadRecordException(
                            Reason.MALFORMED, "'stream' and 'series' take 1 to " + LONGEST_NAME + " characters")
                    .inStream(stream);
        }
    }

    /** Recognizes the encoding by the first bytes. */
    public static IncomingFrame decode(byte @Nullable [] bytes, int mostValues) {
        if (JsonRecordReader.isAvro(bytes)) {
            Frame frame = SingleObject.decode(bytes, Frame.class, mostValues);
            return new IncomingFrame(
                    frame.getStream(),
                    Objects.requireNonNullElse(frame.getSeries(), DEFAULT_SERIES),
                    frame.getTime() == null
                            ? null
                            : Long.toString(frame.getTime().toEpochMilli()),
                    Values.of("values", frame.getValues()),
                    Objects.requireNonNullElse(frame.getBackfill(), false));
        }
        return new JsonFrameReader(mostValues).read(bytes);
    }
}
