package tfm.streamapp.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.stream.Stream;
import tfm.core.forecast.StepForecast;

/** What a model said of the frame in a slot, in the layout that held then. */
record PendingForecast(long slot, String layout, String model, StepForecast stepForecast) {
    static PendingForecast decode(byte[] value) {
        ByteBuffer bytes = ByteBuffer.wrap(value);
        long slot = bytes.getLong();
        String layout = text(bytes);
        String model = text(bytes);
        int values = bytes.getInt();
        FloatBuffer floats = bytes.asFloatBuffer();
        float[][] rows = new float[floats.remaining() / values][values];
        Arrays.stream(rows).forEach(floats::get);
        return new PendingForecast(
                slot, layout, model, new StepForecast(rows[0], Arrays.copyOfRange(rows, 1, rows.length)));
    }

    byte[] encode() {
        int values = stepForecast.point().length;
        ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES
                        + 2
                        + layout.length()
                        + model.length()
                        + Integer.BYTES
                        + Float.BYTES * values * (1 + stepForecast.members().length))
                .putLong(slot);
        Stream.of(layout, model).forEach(id -> bytes.put((byte) id.length()).put(id.getBytes(UTF_8)));
        FloatBuffer floats = bytes.putInt(values).asFloatBuffer().put(stepForecast.point());
        Arrays.stream(stepForecast.members()).forEach(floats::put);
        return bytes.array();
    }

    private static String text(ByteBuffer bytes) {
        byte[] text = new byte[bytes.get()];
        bytes.get(text);
        return new String(text, UTF_8);
    }
}
