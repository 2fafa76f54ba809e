package tfm.streamapp.openapi;

import org.apache.avro.LogicalTypes;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.eclipse.microprofile.openapi.models.media.Schema.SchemaType;
import tfm.wire.output.PlainJson;

/** The schema of the JSON that {@link PlainJson} writes for an Avro type. Any float may be null, which stands for NaN. */
final class AvroSchemas {
    private AvroSchemas() {}

    static Schema of(org.apache.avro.Schema avro) {
        return switch (avro.getType()) {
            case RECORD -> object(avro);
            case ARRAY -> Schemas.list(of(avro.getElementType()));
            case UNION -> optional(avro);
            case STRING -> Schemas.of(SchemaType.STRING);
            case BOOLEAN -> Schemas.of(SchemaType.BOOLEAN);
            case INT -> Schemas.integer("int32");
            case LONG ->
                avro.getLogicalType() instanceof LogicalTypes.TimestampMillis
                        ? Schemas.time()
                        : Schemas.integer("int64");
            case FLOAT, DOUBLE -> Schemas.nullable(Schemas.number(avro.getName()));
            default -> throw unsupported(avro);
        };
    }

    private static Schema object(org.apache.avro.Schema avro) {
        Schema object = Schemas.of(SchemaType.OBJECT).description(avro.getDoc());
        avro.getFields()
                .forEach(field -> Schemas.addField(
                        object, field.name(), of(field.schema()).description(field.doc())));
        return object;
    }

    private static Schema optional(org.apache.avro.Schema union) {
        if (union.getTypes().size() != 2 || !union.getTypes().get(0).isNullable()) {
            throw unsupported(union);
        }
        return Schemas.nullable(of(union.getTypes().get(1)));
    }

    private static IllegalArgumentException unsupported(org.apache.avro.Schema avro) {
        return new IllegalArgumentException("the OpenAPI document has no form for the Avro type " + avro);
    }
}
