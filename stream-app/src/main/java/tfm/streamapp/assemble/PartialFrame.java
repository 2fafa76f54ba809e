package tfm.streamapp.assemble;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import tfm.avro.CheckedReading;
import tfm.catalog.CatalogStream;
import tfm.core.definition.ReadingSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Layout;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/** A frame as far as its readings have come. It is kept for a while after it closes, so that late ones can join. */
final class PartialFrame {
    private static final byte SILENT = 0;
    private static final byte NEW = 1;
    private static final byte PUBLISHED = 2;

    private static final int OPEN = 1;
    private static final int WAS_CLOSED = 2;
    private static final int LIVE = 4;
    private static final int MIXED_TIMES = 8;

    private static final int COUNTED = 16;
    private static final int HEADER = 4 * Long.BYTES + 1;

    private String layout;
    private Instant time;
    private Instant since;
    private long offset;
    private int flags;
    private float[] values;
    private byte[] marks;

    /** How many readings each value is of. Empty unless they add up. */
    private float[] counts = new float[0];

    private PartialFrame(String layout, Instant time, Instant since, int size) {
        this.layout = layout;
        this.time = time;
        this.since = since;
        values = new float[size];
        marks = new byte[size];
    }

    static PartialFrame empty(SignalStream stream, Instant time, Instant since) {
        PartialFrame partial = new PartialFrame(stream.layout().id(), time, since, stream.values());
        float silent = stream.definition().readings().silent();
        Arrays.fill(partial.values, silent);
        Arrays.fill(partial.marks, Float.isNaN(silent) ? SILENT : NEW);
        return partial;
    }

    static PartialFrame decode(byte[] value) {
        ByteBuffer bytes = ByteBuffer.wrap(value);
        int arrays = (value[HEADER - 1] & COUNTED) == 0 ? 1 : 2;
        PartialFrame partial = new PartialFrame(
                HexFormat.of().toHexDigits(bytes.getLong()),
                Instant.ofEpochMilli(bytes.getLong()),
                Instant.ofEpochMilli(bytes.getLong()),
                (value.length - HEADER) / (1 + arrays * Float.BYTES));
        partial.counts = new float[(arrays - 1) * partial.values.length];
        partial.offset = bytes.getLong();
        partial.flags = bytes.get();
        bytes.get(partial.marks).asFloatBuffer().get(partial.values).get(partial.counts);
        return partial;
    }

    byte[] encode() {
        ByteBuffer bytes = ByteBuffer.allocate(HEADER + (1 + Float.BYTES) * values.length + Float.BYTES * counts.length)
                .putLong(HexFormat.fromHexDigitsToLong(layout))
                .putLong(time.toEpochMilli())
                .putLong(since.toEpochMilli())
                .putLong(offset)
                .put((byte) (accumulates() ? flags | COUNTED : flags & ~COUNTED))
                .put(marks);
        bytes.asFloatBuffer().put(values).put(counts);
        return bytes.array();
    }

    /** Follows a change of the stream's elements, by id. Empty if its layout is no longer known. */
    Optional<PartialFrame> alignedTo(CatalogStream stream) {
        Layout current = stream.signalStream().layout();
        return stream.layout(layout).map(old -> {
            if (!layout.equals(current.id())) {
                byte[] before = marks;
                float[] moved = current.adopt(old, Tensor.floats(before.length, i -> before[i]));
                marks = new byte[moved.length];
                IntStream.range(0, moved.length)
                        .forEach(i -> marks[i] = Float.isNaN(moved[i]) ? SILENT : (byte) moved[i]);
                values = current.adopt(old, values);
                counts = accumulates() ? current.adopt(old, counts) : counts;
                layout = current.id();
            }
            return this;
        });
    }

    /** A second reading of a value replaces the first, or joins it under {@code readings.combine}. */
    void add(StreamDefinition definition, int index, CheckedReading reading, long itsOffset) {
        if (!definition.readings().accumulates()) {
            values[index] = reading.getValue();
        } else {
            counts = accumulates() ? counts : Tensor.floats(values.length, i -> 1);
            if (ReadingSettings.counts(definition, reading.getValue())) {
                counts[index] = Float.isNaN(values[index]) ? 1 : counts[index] + 1;
                values[index] = definition.readings().combined(values[index], reading.getValue(), (int) counts[index]);
            }
        }
        marks[index] = NEW;
        offset = itsOffset;
        flags |= OPEN
                | (reading.getBackfill() ? 0 : LIVE)
                | (wasClosed() || time.equals(reading.getTime()) ? 0 : MIXED_TIMES);
    }

    /** The frame has the time that its readings agree on, or else its slot's. */
    void close(Instant slotTime, Instant now, Consumer<PartialFrame> publisher) {
        time = (flags & MIXED_TIMES) == 0 ? time : slotTime;
        publisher.accept(this);
        updates().forEach(index -> marks[index] = PUBLISHED);
        flags = WAS_CLOSED;
        since = now;
    }

    boolean isOpen() {
        return (flags & OPEN) != 0;
    }

    boolean wasClosed() {
        return (flags & WAS_CLOSED) != 0;
    }

    boolean isBackfill() {
        return (flags & LIVE) == 0;
    }

    boolean accumulates() {
        return counts.length > 0;
    }

    /** Never if its readings add up, since another may come. */
    boolean isComplete() {
        for (byte mark : marks) {
            if (mark == SILENT) {
                return false;
            }
        }
        return !accumulates();
    }

    Instant time() {
        return time;
    }

    /** By the wall clock: when its grace began, or when it last closed. */
    Instant since() {
        return since;
    }

    /** Of its last reading, in the assembly topic. */
    long offset() {
        return offset;
    }

    float[] values() {
        return values;
    }

    /** The indexes that have had a reading since it last closed. */
    List<Integer> updates() {
        return IntStream.range(0, marks.length)
                .filter(i -> marks[i] == NEW)
                .boxed()
                .toList();
    }
}
