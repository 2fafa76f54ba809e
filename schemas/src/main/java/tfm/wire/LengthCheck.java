package tfm.wire;

import java.io.EOFException;
import java.io.IOException;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.BinaryDecoder;

/**
 * Walks a binary datum without keeping any of it. Avro's readers allocate whatever length a datum claims, so twelve
 * bytes could otherwise ask for gigabytes.
 */
record LengthCheck(BinaryDecoder in, int mostItems) {

    void run(Schema schema) throws IOException {
        skip(schema);
        if (!in.isEnd()) {
            throw new IOException("bytes follow its last field");
        }
    }

    private void skip(Schema schema) throws IOException {
        switch (schema.getType()) {
            case RECORD -> {
                for (Schema.Field field : schema.getFields()) {
                    skip(field.schema());
                }
            }
            case UNION -> skip(schema.getTypes().get(in.readIndex()));
            case ARRAY, MAP -> skipItems(schema);
            case STRING, BYTES -> {
                long length = in.readLong();
                if (length < 0 || length > in.inputStream().available()) {
                    throw new EOFException();
                }
                in.skipFixed((int) length);
            }
            default -> GenericDatumReader.skip(schema, in);
        }
    }

    private void skipItems(Schema schema) throws IOException {
        boolean map = schema.getType() == Schema.Type.MAP;
        long total = 0;
        for (long count = in.readArrayStart(); count != 0; count = in.arrayNext()) {
            total += count;
            if (total > mostItems) {
                throw new BadRecordException(
                        Reason.TOO_LARGE, "an array claims " + total + " items, but the limit is " + mostItems);
            }
            for (long i = 0; i < count; i++) {
                if (map) {
                    skip(Schema.create(Schema.Type.STRING));
                }
                skip(map ? schema.getValueType() : schema.getElementType());
            }
        }
    }
}
