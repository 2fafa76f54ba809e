package tfm.wire.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Confluent's framing: a zero byte, the schema's 4-byte id in a registry, and the datum. */
public final class Confluent {
    public static final int HEADER = 1 + Integer.BYTES;

    private Confluent() {}

    /** Empty if the value is not framed. */
    public static OptionalInt schemaId(byte @Nullable [] value) {
        return value != null && value.length >= HEADER && value[0] == 0
                ? OptionalInt.of(ByteBuffer.wrap(value).getInt(1))
                : OptionalInt.empty();
    }

    public static byte[] encode(int id, SpecificRecord record) {
        return SingleObject.encode(ByteBuffer.allocate(HEADER).putInt(1, id).array(), record);
    }

    /** Empty unless the value is framed, and its writer had one of our schemas. */
    public static Optional<SpecificRecord> decode(byte[] value, WriterSchemas schemas) {
        return schemaId(value).stream()
                .mapToObj(id -> schemas.find(SchemaId.of(id)))
                .flatMap(Optional::stream)
                .findFirst()
                .flatMap(schema -> SingleObject.decode(schema, value, HEADER));
    }

    /** The published file, for the generated classes add Java's own properties to their schemas. */
    public static String publishedSchema(Class<? extends SpecificRecord> type) {
        try (InputStream file = Objects.requireNonNull(type.getResourceAsStream(type.getSimpleName() + ".avsc"))) {
            return new String(file.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
