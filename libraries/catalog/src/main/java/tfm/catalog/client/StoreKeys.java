package tfm.catalog.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import org.apache.kafka.common.utils.Bytes;

/** The keys of the {@link Store}s. */
public final class StoreKeys {
    private StoreKeys() {}

    public static Bytes of(String text) {
        return Bytes.wrap(text.getBytes(UTF_8));
    }

    public static Bytes ofOffset(long offset) {
        return Bytes.wrap(ByteBuffer.allocate(Long.BYTES).putLong(offset).array());
    }

    /** A series' keys are adjacent and sort by number. The length keeps series "a" apart from "ab", and the flipped sign bit sorts negative numbers first. */
    public static Bytes of(String series, long number) {
        byte[] name = series.getBytes(UTF_8);
        return Bytes.wrap(ByteBuffer.allocate(Short.BYTES + name.length + Long.BYTES)
                .putShort((short) name.length)
                .put(name)
                .putLong(number ^ Long.MIN_VALUE)
                .array());
    }

    /** Of what a step said of a slot. Each step has a ring of keys, one longer than its open forecasts, so that the newest frame can be scored again. */
    public static Bytes ofOutlook(String series, int step, long slot) {
        return of(series, (long) step << Integer.SIZE | Math.floorMod(slot, step + 1));
    }

    public static String text(Bytes key) {
        return new String(key.get(), UTF_8);
    }

    public static long offset(Bytes key) {
        return ByteBuffer.wrap(key.get()).getLong();
    }

    public static String series(Bytes key) {
        return new String(key.get(), Short.BYTES, ByteBuffer.wrap(key.get()).getShort(), UTF_8);
    }

    public static long number(Bytes key) {
        return ByteBuffer.wrap(key.get()).getLong(key.get().length - Long.BYTES) ^ Long.MIN_VALUE;
    }
}
