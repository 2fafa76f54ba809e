package tfm.wire.codec;

import org.jspecify.annotations.Nullable;

/**
 * How a record names its writer's schema in a registry.
 *
 * @param text a number, or a GUID
 * @param subject by which a registry with several contexts finds the one that a number belongs to
 */
public record SchemaId(String text, @Nullable String subject) {
    public static SchemaId of(int number) {
        return new SchemaId(Integer.toString(number), null);
    }

    public boolean isGuid() {
        return text.indexOf('-') > 0;
    }
}
