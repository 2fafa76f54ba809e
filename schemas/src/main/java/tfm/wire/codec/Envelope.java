package tfm.wire.codec;

import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What a record has beside its value to say how it is read.
 *
 * @param topic null if it is not known
 * @param stated the schema that a header names. The value then has no framing.
 */
public record Envelope(@Nullable String topic, @Nullable SchemaId stated) {
    public static final Envelope NONE = new Envelope(null, null);

    /** Where Confluent's serializers can put the id: a zero byte and the number, or a one and the GUID. */
    public static final String HEADER = "__value_schema_id";

    private static final int GUID_BYTES = 1 + 2 * Long.BYTES;

    /** A header of another form is ignored. */
    public static Envelope of(String topic, byte @Nullable [] header) {
        if (header != null && header.length >= GUID_BYTES && header[0] == 1) {
            ByteBuffer guid = ByteBuffer.wrap(header).position(1);
            return new Envelope(topic, new SchemaId(new UUID(guid.getLong(), guid.getLong()).toString(), null));
        }
        return new Envelope(topic, new Envelope(topic, null).schemaId(header).orElse(null));
    }

    /** Empty if neither a header nor the value's framing names one. */
    public Optional<SchemaId> schemaId(byte @Nullable [] value) {
        OptionalInt framed = Confluent.schemaId(value);
        return stated != null || framed.isEmpty()
                ? Optional.ofNullable(stated)
                : Optional.of(
                        new SchemaId(Integer.toString(framed.getAsInt()), topic == null ? null : topic + "-value"));
    }

    /** Where the datum begins in a value that names a schema. */
    public int start() {
        return stated == null ? Confluent.HEADER : 0;
    }
}
