package tfm.streamapp.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Optional;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/** Frames by series and slot. A series' keys are adjacent and sort by slot, so old frames are one range. */
record FrameStore(KeyValueStore<Bytes, byte[]> store) {

    /** A frame in the layout that it was written under. */
    record Stored(String layout, float[] readings) {}

    void put(String series, long slot, Stored frame) {
        byte[] layout = HexFormat.of().parseHex(frame.layout);
        ByteBuffer value = ByteBuffer.allocate(Long.BYTES + Float.BYTES * frame.readings.length)
                .put(layout);
        value.asFloatBuffer().put(frame.readings);
        store.put(key(series, slot), value.array());
    }

    Optional<Stored> get(String series, long slot) {
        return Optional.ofNullable(store.get(key(series, slot))).map(value -> {
            float[] readings = new float[(value.length - Long.BYTES) / Float.BYTES];
            ByteBuffer.wrap(value).position(Long.BYTES).asFloatBuffer().get(readings);
            return new Stored(HexFormat.of().formatHex(value, 0, Long.BYTES), readings);
        });
    }

    /** Deletes up to {@code most} frames from the first slot to the last, and returns how many there were. */
    int delete(String series, long first, long last, int most) {
        int deleted = 0;
        try (KeyValueIterator<Bytes, byte[]> range = store.range(key(series, first), key(series, last))) {
            for (; deleted < most && range.hasNext(); deleted++) {
                store.put(range.next().key, null);
            }
        }
        return deleted;
    }

    /** The length keeps series "a" apart from "ab". Flipping the sign bit sorts negative slots first. */
    private static Bytes key(String series, long slot) {
        byte[] name = series.getBytes(UTF_8);
        return Bytes.wrap(ByteBuffer.allocate(Short.BYTES + name.length + Long.BYTES)
                .putShort((short) name.length)
                .put(name)
                .putLong(slot ^ Long.MIN_VALUE)
                .array());
    }
}
