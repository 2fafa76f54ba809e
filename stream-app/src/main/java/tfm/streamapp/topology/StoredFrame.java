package tfm.streamapp.topology;

import java.nio.ByteBuffer;
import java.util.HexFormat;

/** A frame in the layout that it was written under. */
record StoredFrame(String layout, float[] readings) {
    static StoredFrame decode(byte[] value) {
        float[] readings = new float[(value.length - Long.BYTES) / Float.BYTES];
        ByteBuffer.wrap(value).position(Long.BYTES).asFloatBuffer().get(readings);
        return new StoredFrame(HexFormat.of().formatHex(value, 0, Long.BYTES), readings);
    }

    byte[] encode() {
        ByteBuffer value = ByteBuffer.allocate(Long.BYTES + Float.BYTES * readings.length)
                .put(HexFormat.of().parseHex(layout));
        value.asFloatBuffer().put(readings);
        return value.array();
    }
}
