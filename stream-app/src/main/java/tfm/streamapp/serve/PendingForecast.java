package tfm.streamapp.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * What a model said of the frame in a slot, in the layout that held then.
 *
 * @param rows its members, or else the knots of its quantile functions
 */
record PendingForecast(long slot, String layout, String model, float[] point, float[][] rows, boolean hasKnots) {
    static PendingForecast decode(byte[] value) {
        ByteBuffer bytes = ByteBuffer.wrap(value);
        long slot = bytes.getLong();
        String layout = text(bytes);
        String model = text(bytes);
        int signed = bytes.getInt();
        FloatBuffer floats = bytes.asFloatBuffer();
        float[][] rows = new float[floats.remaining() / Math.abs(signed)][Math.abs(signed)];
        Arrays.stream(rows).forEach(floats::get);
        return new PendingForecast(slot, layout, model, rows[0], Arrays.copyOfRange(rows, 1, rows.length), signed < 0);
    }

    byte[] encode() {
        ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES
                        + 2
                        + layout.length()
                        + model.length()
                        + Integer.BYTES
                        + Float.BYTES * point.length * (1 + rows.length))
                .putLong(slot);
        Stream.of(layout, model).forEach(id -> bytes.put((byte) id.length()).put(id.getBytes(UTF_8)));
        FloatBuffer floats = bytes.putInt(hasKnots ? -point.length : point.length)
                .asFloatBuffer()
                .put(point);
        Arrays.stream(rows).forEach(floats::put);
        return bytes.array();
    }

    private static String text(ByteBuffer bytes) {
        byte[] text = new byte[bytes.get()];
        bytes.get(text);
        return new String(text, UTF_8);
    }
}
