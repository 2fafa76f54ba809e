package tfm.wire.codec;

import java.io.EOFException;
import java.io.IOException;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.BinaryDecoder;

/**
 * Walks a binary datum without keeping any of it. Avro's readers allocate whatever length a datum claims, so twelve
 * bytes could otherwise ask for gigabytes.
 */
record LengthCheck(BinaryDecoder in, int mostItems) {

    /** Work on a datum's bytes. */
    interface Work<T> {
        T get() throws IOException;
    }

    /** Turns the many ways in which Avro's decoders fail into a rejection. */
    static <T> T guard(Schema schema, Work<T> work) {
        try {
            return work.get();
        } catch (IOException | AvroRuntimeException | IndexOutOfBoundsException | UnsupportedOperationException e) {
            String cause = e instanceof EOFException ? "it ends before its data does" : String.valueOf(e.getMessage());
            throw new BadRecordException(
                    Reason.MALFORMED, "the value is not a valid Avro " + schema.getName() + ": " + cause);
        }
    }

    /** A claimed length, if so many bytes follow. */
    static int available(BinaryDecoder in, long length) throws IOException {
        if (length < 0 || length > in.inputStream().available()) {
            throw new EOFException();
        }
        return (int) length;
    }

    static void checkEnd(BinaryDecoder in) throws IOException {
        if (!in.isEnd()) {
            throw new IOException("bytes follow its last field");
        }
    }

    void run(Schema schema) throws IOException {
        skip(schema);
        checkEnd(in);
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
            case STRING, BYTES -> in.skipFixed(available(in, in.readLong()));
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
            if (!map && schema.getElementType().getType() == Schema.Type.FLOAT) {
                in.skipFixed(available(in, Float.BYTES * count));
                continue;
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
