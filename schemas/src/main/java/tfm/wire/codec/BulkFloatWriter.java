package tfm.wire.codec;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryData;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;

/** Writes a record as Avro's own writer does, but each array of floats in one piece, where that would box them one by one. */
final class BulkFloatWriter extends SpecificDatumWriter<SpecificRecord> {
    BulkFloatWriter(Schema schema, SpecificData model) {
        super(schema, model);
    }

    /** The datum after a header. */
    byte[] encode(byte[] header, SpecificRecord record) {
        Buffer out = Buffer.OWN.get();
        out.bytes = out.bytes.capacity() > Buffer.MOST_KEPT ? ByteBuffer.allocate(0) : out.bytes.clear();
        try {
            out.writeFixed(header);
            write(record, out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Arrays.copyOf(out.bytes.array(), out.bytes.position());
    }

    @Override
    protected void writeArray(Schema schema, Object datum, org.apache.avro.io.Encoder out) throws IOException {
        if (datum instanceof Floats.View floats && out instanceof Buffer buffer) {
            out.setItemCount(floats.size());
            buffer.writeFloats(floats.values);
            out.writeArrayEnd();
        } else {
            super.writeArray(schema, datum, out);
        }
    }

    /** Each thread reuses one, which grows as needed. */
    private static final class Buffer extends BinaryEncoder {
        private static final ThreadLocal<Buffer> OWN = ThreadLocal.withInitial(Buffer::new);
        private static final int MOST_KEPT = 1 << 20;
        private static final int LONGEST_NUMBER = 10;

        private ByteBuffer bytes = ByteBuffer.allocate(0);

        void writeFloats(float[] values) {
            room(Float.BYTES * values.length).asFloatBuffer().put(values);
            bytes.position(bytes.position() + Float.BYTES * values.length);
        }

        @Override
        public void writeBoolean(boolean value) {
            room(1).put((byte) (value ? 1 : 0));
        }

        @Override
        public void writeInt(int value) {
            writeLong(value);
        }

        @Override
        public void writeLong(long value) {
            int at = room(LONGEST_NUMBER).position();
            bytes.position(at + BinaryData.encodeLong(value, bytes.array(), at));
        }

        @Override
        public void writeFloat(float value) {
            room(Float.BYTES).putFloat(value);
        }

        @Override
        public void writeDouble(double value) {
            room(Double.BYTES).putDouble(value);
        }

        @Override
        public void writeFixed(byte[] from, int start, int length) {
            room(length).put(from, start, length);
        }

        @Override
        protected void writeZero() {
            writeBoolean(false);
        }

        @Override
        public int bytesBuffered() {
            return 0;
        }

        @Override
        public void flush() {}

        private ByteBuffer room(int more) {
            if (bytes.remaining() < more) {
                bytes = ByteBuffer.allocate(2 * bytes.position() + more)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .put(bytes.flip());
            }
            return bytes;
        }
    }
}
