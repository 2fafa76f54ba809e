package tfm.catalog;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import tfm.catalog.client.Topic;
import tfm.core.InputException;

/** Keeps the bases and models that a catalog loads within a heap, so that a stream that does not fit fails alone. */
public final class HeapBudget {
    /** A loaded file holds its basis, the transpose, and a packed copy of each for the kernels. Files with equal bases share them, which is not counted on. */
    private static final int LOADED_COPIES = 4;

    /** While it is being decoded, the joined chunks are there too. */
    private static final int PASSING_COPIES = 2;

    private final long heap;
    private final Map<Object, Long> loaded = new HashMap<>();

    HeapBudget(long heap) {
        this.heap = heap;
    }

    /** About how much heap so many files of one size need. */
    public static long needed(long fileBytes, int files) {
        return ((long) LOADED_COPIES * files + PASSING_COPIES) * fileBytes;
    }

    /** Asked after an allocation has failed, when the heap was just collected. Without room for a record of our largest size, no record is to blame. */
    public static boolean hasRoomForARecord() {
        Runtime heap = Runtime.getRuntime();
        return heap.maxMemory() - heap.totalMemory() + heap.freeMemory() >= 4L * Topic.MAX_RECORD_BYTES;
    }

    /** Books a file in place of the owner's last one, or throws {@link InputException}. Files of a single chunk are free. */
    synchronized void reserve(Object owner, int chunks) {
        long bytes = Math.max(0, chunks - 1L) * CatalogWriter.CHUNK_BYTES;
        long others = LOADED_COPIES
                * (loaded.values().stream().mapToLong(Long::longValue).sum() - loaded.getOrDefault(owner, 0L));
        if (bytes > 0 && others + needed(bytes, 1) > heap) {
            throw new InputException(
                    "it needs about %d MB, but the heap has %d MB, of which other bases and models take %d; raise -Xmx, or lower domain.modes"
                            .formatted(needed(bytes, 1) >> 20, heap >> 20, others >> 20));
        }
        loaded.put(owner, bytes);
    }

    synchronized void keepOnly(Predicate<Object> isCurrent) {
        loaded.keySet().removeIf(isCurrent.negate());
    }
}
