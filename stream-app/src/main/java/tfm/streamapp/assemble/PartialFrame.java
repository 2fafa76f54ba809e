package tfm.streamapp.assemble;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import tfm.avro.CheckedReading;
import tfm.avro.Draft;
import tfm.catalog.CatalogStream;
import tfm.core.definition.ReadingSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Layout;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;
import tfm.streamapp.intake.Projection;
import tfm.wire.codec.Floats;

/** A frame as far as its readings have come. It is kept for a while after it closes, so that late ones can join. */
final class PartialFrame {
    private static final byte SILENT = 0;
    private static final byte NEW = 1;
    private static final byte PUBLISHED = 2;

    private String layout;
    private Instant time;
    private Instant since;
    private long offset;
    private boolean open;
    private boolean wasClosed;
    private boolean live;
    private boolean mixedTimes;
    private int replaced;
    private int outOfBounds;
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

    static PartialFrame of(Draft draft) {
        PartialFrame partial = new PartialFrame(draft.getLayout(), draft.getTime(), draft.getSince(), 0);
        partial.offset = draft.getOffset();
        partial.open = draft.getOpen();
        partial.wasClosed = draft.getWasClosed();
        partial.live = draft.getLive();
        partial.mixedTimes = draft.getMixedTimes();
        partial.marks = draft.getMarks().array();
        partial.values = Floats.array(draft.getValues());
        partial.counts = Floats.array(draft.getCounts());
        partial.replaced = draft.getReplaced();
        partial.outOfBounds = draft.getOutOfBounds();
        return partial;
    }

    Draft draft() {
        return new Draft(
                layout,
                time,
                since,
                offset,
                open,
                wasClosed,
                live,
                mixedTimes,
                ByteBuffer.wrap(marks),
                Floats.list(values),
                Floats.list(counts),
                replaced,
                outOfBounds);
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
            replaced +=
                    marks[index] == NEW && !Float.isNaN(values[index]) && values[index] != reading.getValue() ? 1 : 0;
            values[index] = reading.getValue();
        } else {
            counts = accumulates() ? counts : Tensor.floats(values.length, i -> 1);
            if (ReadingSettings.counts(definition, reading.getValue())) {
                counts[index] = Float.isNaN(values[index]) ? 1 : counts[index] + 1;
                values[index] = definition.readings().combined(values[index], reading.getValue(), (int) counts[index]);
            } else if (definition.readingRule().isMeasured(reading.getValue())) {
                outOfBounds++;
            }
        }
        marks[index] = NEW;
        offset = itsOffset;
        open = true;
        live |= !reading.getBackfill();
        mixedTimes |= !wasClosed && !time.equals(reading.getTime());
    }

    /** Begins its grace anew. */
    void waitFrom(Instant begin) {
        since = begin;
    }

    /** The frame has the time that its readings agree on, or else its slot's. */
    void close(Instant slotTime, Instant now, Consumer<PartialFrame> publisher) {
        time = mixedTimes ? slotTime : time;
        publisher.accept(this);
        updates().forEach(index -> marks[index] = PUBLISHED);
        open = false;
        wasClosed = true;
        live = false;
        mixedTimes = false;
        replaced = 0;
        outOfBounds = 0;
        since = now;
    }

    boolean isOpen() {
        return open;
    }

    boolean wasClosed() {
        return wasClosed;
    }

    boolean isBackfill() {
        return !live;
    }

    boolean accumulates() {
        return counts.length > 0;
    }

    /** Never if its readings add up, since another may come. */
    boolean isComplete() {
        return !accumulates() && heard() == marks.length;
    }

    /** How many of its values have had a reading. */
    int heard() {
        int heard = 0;
        for (byte mark : marks) {
            heard += mark == SILENT ? 0 : 1;
        }
        return heard;
    }

    Projection.Counts counts() {
        return new Projection.Counts(0, replaced, outOfBounds);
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
