package tfm.streamapp.legacy;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import tfm.avro.CourseState;
import tfm.avro.Draft;
import tfm.avro.GridState;
import tfm.avro.OutputMark;
import tfm.avro.PendingForecast;
import tfm.avro.QueuedRecord;
import tfm.avro.Request;
import tfm.avro.SeriesState;
import tfm.avro.StoredFrame;
import tfm.catalog.client.Store;
import tfm.wire.codec.Floats;
import tfm.wire.codec.SingleObject;

/** Turns a store's value of version 1 or 2 into today's record. Those were packed by hand, big-endian, in the order in which they are read here. */
public final class OldValues {
    private static final int OPEN = 1;
    private static final int WAS_CLOSED = 2;
    private static final int LIVE = 4;
    private static final int MIXED_TIMES = 8;
    private static final int COUNTED = 16;

    private OldValues() {}

    public static boolean isOld(byte[] value) {
        return value[0] <= 2;
    }

    public static SpecificRecord converted(Store store, byte[] value) {
        ByteBuffer in = ByteBuffer.wrap(value).position(1);
        return switch (store) {
            case SERIES -> series(in);
            case FRAMES -> new StoredFrame(in.getLong(), null, null, floats(in, in.remaining() / Float.BYTES));
            case OUTLOOKS -> outlook(in);
            case GRIDS -> grid(in);
            case DRAFTS -> draft(in);
            case REQUESTS -> request(in);
            case HELD, QUEUED, SCORES, ALERTS ->
                throw new IllegalArgumentException("no earlier release had the store " + store);
        };
    }

    /** Its newest outputs were written when its last frame came, unless that got none. */
    private static SeriesState series(ByteBuffer in) {
        Instant start = time(in);
        long oldest = in.getLong();
        CourseState course = course(start, in.getLong());
        OutputMark last = new OutputMark(null, time(in));
        return new SeriesState(course, oldest, last.getWritten(), 1, List.of(last), last, 0L, 0L, 0L);
    }

    /** A negative number of values stood for knots. */
    private static PendingForecast outlook(ByteBuffer in) {
        long slot = in.getLong();
        String layout = new String(bytes(in, in.get()), UTF_8);
        String model = new String(bytes(in, in.get()), UTF_8);
        int values = in.getInt();
        return new PendingForecast(
                slot,
                layout,
                model,
                floats(in, Math.abs(values)),
                floats(in, in.remaining() / Float.BYTES),
                values < 0,
                "NOTHING");
    }

    /** The first release kept no sums, and so no slot up to which they were dropped. */
    private static GridState grid(ByteBuffer in) {
        Instant start = time(in);
        int averaged = in.getInt();
        return new GridState(
                course(start, in.getLong()), averaged, time(in), in.hasRemaining() ? in.getLong() : Long.MIN_VALUE, 0);
    }

    private static Draft draft(ByteBuffer in) {
        String layout = HexFormat.of().toHexDigits(in.getLong());
        Instant time = time(in);
        Instant since = time(in);
        long offset = in.getLong();
        int flags = in.get();
        int counted = (flags & COUNTED) == 0 ? 0 : 1;
        int size = in.remaining() / (1 + (1 + counted) * Float.BYTES);
        return new Draft(
                layout,
                time,
                since,
                offset,
                (flags & OPEN) != 0,
                (flags & WAS_CLOSED) != 0,
                (flags & LIVE) != 0,
                (flags & MIXED_TIMES) != 0,
                ByteBuffer.wrap(bytes(in, size)),
                floats(in, size),
                floats(in, counted * size),
                0,
                0);
    }

    private static QueuedRecord request(ByteBuffer in) {
        int next = in.getInt();
        String layout = HexFormat.of().toHexDigits(in.getLong());
        byte[] value = bytes(in, in.remaining());
        Request request = SingleObject.decode(value, Request.class);
        return new QueuedRecord(request.getStream(), 0L, ByteBuffer.wrap(value), request.getCount() - next, layout);
    }

    /** The lowest number stood for no slot. */
    private static CourseState course(Instant start, long newest) {
        return newest == Long.MIN_VALUE
                ? new CourseState(start, -1L, -1L, 0, false, 0)
                : new CourseState(start, newest, newest, 0, false, 2);
    }

    private static Instant time(ByteBuffer in) {
        return Instant.ofEpochMilli(in.getLong());
    }

    private static byte[] bytes(ByteBuffer in, int count) {
        byte[] bytes = new byte[count];
        in.get(bytes);
        return bytes;
    }

    private static List<Float> floats(ByteBuffer in, int count) {
        float[] floats = new float[count];
        in.asFloatBuffer().get(floats);
        in.position(in.position() + Float.BYTES * count);
        return Floats.list(floats);
    }
}
