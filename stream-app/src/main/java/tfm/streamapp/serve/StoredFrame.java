package tfm.streamapp.serve;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Optional;
import tfm.catalog.CatalogStream;

/**
 * A frame in the layout that it was written under.
 *
 * @param tag that layout's id plus the frame's generation, so the id alone in a stream that has forgotten nothing
 */
record StoredFrame(long tag, float[] readings) {
    /** In the stream's present layout and generation. */
    static StoredFrame of(CatalogStream stream, float[] readings) {
        return new StoredFrame(
                HexFormat.fromHexDigitsToLong(stream.signalStream().layout().id())
                        + stream.forgettings().size(),
                readings);
    }

    static StoredFrame decode(byte[] value) {
        float[] readings = new float[(value.length - Long.BYTES) / Float.BYTES];
        ByteBuffer.wrap(value).position(Long.BYTES).asFloatBuffer().get(readings);
        return new StoredFrame(ByteBuffer.wrap(value).getLong(), readings);
    }

    /** Under today's definition, and without what was forgotten since. Empty if the stream no longer knows its layout. */
    Optional<float[]> readingsIn(CatalogStream stream) {
        for (int generation = stream.forgettings().size(); generation >= 0; generation--) {
            Optional<float[]> aligned = stream.align(HexFormat.of().toHexDigits(tag - generation), readings);
            if (aligned.isPresent()) {
                return Optional.of(stream.blankForgotten(aligned.get(), generation));
            }
        }
        return Optional.empty();
    }

    byte[] encode() {
        ByteBuffer value =
                ByteBuffer.allocate(Long.BYTES + Float.BYTES * readings.length).putLong(tag);
        value.asFloatBuffer().put(readings);
        return value.array();
    }
}
