package tfm.wire.codec;

import java.util.Optional;
import org.apache.avro.Schema;

/** The schemas that producers have registered. */
public interface WriterSchemas {
    WriterSchemas NONE = id -> {
        throw new BadRecordException(
                Reason.UNKNOWN_SCHEMA,
                "the value has Confluent framing with the schema id " + id.text()
                        + ", but no registry is configured; set --registry");
    };

    /** Empty for a JSON Schema, whose records are plain JSON. Throws {@link BadRecordException} for an unknown id. */
    Optional<Schema> find(SchemaId id);
}
