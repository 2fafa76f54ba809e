package tfm.streamapp.topology;

import java.nio.ByteBuffer;
import java.time.Instant;

/** Where a series' grid starts, and the first and last slot that it may have a frame in. */
record SeriesExtent(Instant start, long oldest, long newest) {

    /** Before its first frame, which goes into slot 0. */
    static SeriesExtent empty(Instant start) {
        return new SeriesExtent(start, 0, -1);
    }

    static SeriesExtent decode(byte[] bytes) {
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        return new SeriesExtent(Instant.ofEpochMilli(buffer.getLong()), buffer.getLong(), buffer.getLong());
    }

    byte[] encode() {
        return ByteBuffer.allocate(3 * Long.BYTES)
                .putLong(start.toEpochMilli())
                .putLong(oldest)
                .putLong(newest)
                .array();
    }
}
