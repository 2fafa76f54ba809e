package tfm.streamapp.openapi;

import java.util.List;
import java.util.Objects;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.eclipse.microprofile.openapi.models.media.Schema.SchemaType;

/** Builds JSON Schemas in the forms that openapi-generator turns into working code. */
final class Schemas {
    private Schemas() {}

    static Schema of(SchemaType type) {
        return OASFactory.createSchema().addType(type);
    }

    static Schema ref(String name) {
        return OASFactory.createSchema().ref("#/components/schemas/" + name);
    }

    static Schema integer(String format) {
        return of(SchemaType.INTEGER).format(format);
    }

    static Schema number(String format) {
        return of(SchemaType.NUMBER).format(format);
    }

    static Schema time() {
        return of(SchemaType.STRING).format("date-time");
    }

    static Schema list(Schema items) {
        return of(SchemaType.ARRAY).items(items);
    }

    static Schema map(Schema values) {
        return of(SchemaType.OBJECT).additionalPropertiesSchema(values);
    }

    /** May change the schema that it is given. */
    static Schema nullable(Schema schema) {
        if (schema.getRef() != null) {
            return OASFactory.createSchema().addAnyOf(schema).addAnyOf(of(SchemaType.NULL));
        } else if (schema.getElseSchema() != null) {
            return schema.elseSchema(nullable(schema.getElseSchema()));
        }
        return schema.getType().contains(SchemaType.NULL) ? schema : schema.addType(SchemaType.NULL);
    }

    /**
     * Means {@code oneOf} for schemas of different types. Of a {@code oneOf} with a list or a map, the generator makes
     * Java that does not compile, and of this it makes an {@code Object}.
     */
    static Schema either(Schema first, Schema second) {
        return OASFactory.createSchema()
                .ifSchema(OASFactory.createSchema().type(List.copyOf(first.getType())))
                .thenSchema(first)
                .elseSchema(second);
    }

    /** Adds a field to an object. One that may be null is not required, since some generated clients refuse null there. */
    static void addField(Schema object, String name, Schema field) {
        object.addProperty(name, field);
        if (!takesNull(field)) {
            object.addRequired(name);
        }
    }

    private static boolean takesNull(Schema schema) {
        return schema.getElseSchema() != null
                ? takesNull(schema.getElseSchema())
                : schema.getAnyOf() != null
                        || Objects.requireNonNullElse(schema.getType(), List.of())
                                .contains(SchemaType.NULL);
    }
}
