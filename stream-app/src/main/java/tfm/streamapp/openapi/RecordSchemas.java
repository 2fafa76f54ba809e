package tfm.streamapp.openapi;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.util.RawValue;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.eclipse.microprofile.openapi.models.media.Schema.SchemaType;
import org.jspecify.annotations.Nullable;

/**
 * The schemas of the JSON that Jackson writes for Java records. A component's {@code @Schema} gives its description, and
 * as its {@code ref} the schema of the {@link RawValue}s in it.
 *
 * @param components gets each record's schema under its simple name
 */
record RecordSchemas(Map<String, Schema> components) {
    private static final Map<Class<?>, Supplier<Schema>> SCALARS = Map.of(
            String.class, () -> Schemas.of(SchemaType.STRING),
            boolean.class, () -> Schemas.of(SchemaType.BOOLEAN),
            int.class, () -> Schemas.integer("int32"),
            Integer.class, () -> Schemas.integer("int32"),
            long.class, () -> Schemas.integer("int64"),
            Long.class, () -> Schemas.integer("int64"),
            Float.class, () -> Schemas.number("float"),
            Double.class, () -> Schemas.number("double"),
            Instant.class, Schemas::time);

    /** With the records that it holds. Returns a reference to it. */
    Schema add(Class<?> record) {
        Schema object = Schemas.of(SchemaType.OBJECT);
        addFields(object, record);
        components.put(record.getSimpleName(), object);
        return Schemas.ref(record.getSimpleName());
    }

    private void addFields(Schema object, Class<?> record) {
        for (RecordComponent component : record.getRecordComponents()) {
            Method accessor = component.getAccessor();
            if (accessor.isAnnotationPresent(JsonUnwrapped.class)) {
                addFields(object, component.getType());
                continue;
            }
            var declared = Optional.ofNullable(
                    accessor.getAnnotation(org.eclipse.microprofile.openapi.annotations.media.Schema.class));
            Schema field = of(
                    component.getAnnotatedType(), declared.map(one -> one.ref()).orElse(""));
            declared.map(one -> one.description())
                    .filter(text -> !text.isEmpty())
                    .ifPresent(field::setDescription);
            Schemas.addField(object, component.getName(), field);
        }
    }

    private Schema of(AnnotatedType type, String raw) {
        Schema schema = type instanceof AnnotatedParameterizedType generic
                ? container(generic.getAnnotatedActualTypeArguments(), raw)
                : single((Class<?>) type.getType(), raw);
        return type.isAnnotationPresent(Nullable.class) ? Schemas.nullable(schema) : schema;
    }

    /** A list has one type argument, and a map has two. */
    private Schema container(AnnotatedType[] arguments, String raw) {
        return arguments.length == 1 ? Schemas.list(of(arguments[0], raw)) : Schemas.map(of(arguments[1], raw));
    }

    private Schema single(Class<?> type, String raw) {
        if (type == RawValue.class) {
            return raw.isEmpty() ? Schemas.of(SchemaType.OBJECT) : Schemas.ref(raw);
        } else if (type.isRecord()) {
            return add(type);
        }
        return Optional.ofNullable(SCALARS.get(type))
                .orElseThrow(() -> new IllegalArgumentException("the OpenAPI document has no form for " + type))
                .get();
    }
}
