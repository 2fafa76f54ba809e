package tfm.streamapp.legacy;

import java.nio.ByteBuffer;
import tfm.catalog.client.Store;

/** Turns a store's value, as an earlier release wrote it, into what today's release would have written. */
public final class OldValues {
    private static final int SHORT_GRID_BYTES = 3 * Long.BYTES + Integer.BYTES;

    private OldValues() {}

    /** A grid of format 1 lacks the newest slot whose sums were dropped, since that release kept no sums. */
    public static byte[] converted(Store store, byte[] value) {
        return store == Store.GRIDS && value.length == SHORT_GRID_BYTES
                ? ByteBuffer.allocate(SHORT_GRID_BYTES + Long.BYTES)
                        .put(value)
                        .putLong(Long.MIN_VALUE)
                        .array()
                : value;
    }
}
