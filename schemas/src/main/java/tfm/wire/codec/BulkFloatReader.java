package tfm.wire.codec;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.Decoder;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Reads a record in today's form of its schema, with each field of floats in one piece. Its lengths must have been checked. */
final class BulkFloatReader implements DatumReader<SpecificRecord> {
    private static final Schema FLOATS = Schema.createArray(Schema.create(Schema.Type.FLOAT));

    private final Schema schema;
    private final SpecificData model;
    private final List<FieldReader> fields;

    private interface FieldReader {
        @Nullable
        Object read(Decoder in) throws IOException;
    }

    BulkFloatReader(Schema schema, SpecificData model) {
        this.schema = schema;
        this.model = model;
        fields = schema.getFields().stream()
                .map(field -> reader(field.schema(), model))
                .toList();
    }

    @Override
    public SpecificRecord read(@Nullable SpecificRecord reuse, Decoder in) throws IOException {
        SpecificRecord record = (SpecificRecord) model.newRecord(null, schema);
        for (int field = 0; field < fields.size(); field++) {
            record.put(field, fields.get(field).read(in));
        }
        return record;
    }

    @Override
    public void setSchema(Schema writer) {
        throw new UnsupportedOperationException("it reads one schema");
    }

    private static FieldReader reader(Schema field, SpecificData model) {
        if (field.equals(FLOATS)) {
            return BulkFloatReader::floats;
        }
        DatumReader<Object> avro = new SpecificDatumReader<>(field, field, model);
        return in -> avro.read(null, in);
    }

    /** Most writers send one block, and some a block for each value. */
    private static List<Float> floats(Decoder in) throws IOException {
        byte[] bytes = new byte[0];
        int length = 0;
        for (long count = in.readArrayStart(); count != 0; count = in.arrayNext()) {
            int more = Math.toIntExact(Float.BYTES * count);
            bytes = length + more <= bytes.length ? bytes : Arrays.copyOf(bytes, 2 * length + more);
            in.readFixed(bytes, length, more);
            length += more;
        }
        float[] values = new float[length / Float.BYTES];
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().get(values);
        return Floats.list(values);
    }
}
