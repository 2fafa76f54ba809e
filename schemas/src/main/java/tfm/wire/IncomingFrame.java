package tfm.wire;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tfm.avro.Frame;

/**
 * A frame as it was sent, in either encoding, before its stream has been looked up.
 *
 * @param time text for {@link Times}, since a time without an offset needs the stream's zone
 * @param ids the element of each value, or null if the values are in layout order
 */
public record IncomingFrame(
        String stream,
        String series,
        @Nullable String time,
        float[] values,
        @Nullable List<String> ids,
        boolean backfill) {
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
        if (bytes == null || bytes.length == 0) {
            throw new BadRecordException(Reason.EMPTY, bytes == null ? "the value is null" : "the value is empty");
        }
        if (SingleObject.recognizes(bytes)) {
            Frame frame = SingleObject.decode(bytes, Frame.class, mostValues);
            return new IncomingFrame(
                    frame.getStream(),
                    Objects.requireNonNullElse(frame.getSeries(), DEFAULT_SERIES),
                    frame.getTime() == null
                            ? null
                            : Long.toString(frame.getTime().toEpochMilli()),
                    Floats.array(frame.getValues()),
                    null,
                    Objects.requireNonNullElse(frame.getBackfill(), false));
        }
        if (bytes[0] == 0 && bytes.length > Integer.BYTES) {
            throw new BadRecordException(
                    Reason.UNKNOWN_SCHEMA,
                    "the value has Confluent framing with the schema id "
                            + ByteBuffer.wrap(bytes).getInt(1)
                            + ", but no registry is configured; send JSON or single-object Avro");
        }
        return JsonFrameReader.read(bytes, mostValues);
    }
}
