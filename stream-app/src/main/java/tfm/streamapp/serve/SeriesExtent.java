package tfm.streamapp.serve;

import java.nio.ByteBuffer;
import java.time.Instant;

/** Where a series' grid starts, the first and last slot that it may have a frame in, and when by the wall clock it last got one. */
public record SeriesExtent(Instant start, long oldest, long newest, Instant touched) {

    /** Before its first frame, which goes into slot 0. */
    static SeriesExtent empty(Instant start) {
        return new SeriesExtent(start, 0, -1, start);
    }

    static SeriesExtent decode(byte[] bytes) {
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        return new SeriesExtent(
                Instant.ofEpochMilli(buffer.getLong()),
                buffer.getLong(),
                buffer.getLong(),
                Instant.ofEpochMilli(buffer.getLong()));
    }

    byte[] encode() {
        return ByteBuffer.allocate(4 * Long.BYTES)
                .putLong(start.toEpochMilli())
                .putLong(oldest)
                .putLong(newest)
                .putLong(touched.toEpochMilli())
                .array();
    }
}
