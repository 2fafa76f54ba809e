package tfm.core.definition;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Writes settings records in the syntax that {@link SettingsReader} reads. */
final class SettingsWriter {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    private SettingsWriter() {}

    static JsonNode write(Object value) {
        if (value instanceof Record section && SettingsReader.isSection(value.getClass())) {
            return section(section);
        } else if (value instanceof List<?> list) {
            return NODES.arrayNode()
                    .addAll(list.stream().map(SettingsWriter::write).toList());
        } else if (value instanceof Map<?, ?> map) {
            ObjectNode named = NODES.objectNode();
            map.forEach((name, one) -> named.set(name.toString(), write(one)));
            return named;
        } else if (value instanceof Number number) {
            return NODES.numberNode(new BigDecimal(number.toString()));
        } else if (value instanceof Boolean flag) {
            return NODES.booleanNode(flag);
        } else if (value instanceof Duration duration) {
            return NODES.textNode(Durations.format(duration));
        }
        return NODES.textNode(value instanceof Enum<?> ? label(value) : value.toString());
    }

    /** How a choice is spelled, such as {@code ot-full}. */
    static String label(Object choice) {
        return choice.toString().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private static ObjectNode section(Record section) {
        ObjectNode keys = NODES.objectNode();
        for (RecordComponent key : section.getClass().getRecordComponents()) {
            try {
                Object value = key.getAccessor().invoke(section);
                if (value != null) {
                    keys.set(SettingsReader.name(key), write(value));
                } else if (key.getAnnotation(Setting.class).fallback().equals(Setting.AUTO)) {
                    keys.put(SettingsReader.name(key), Setting.AUTO);
                }
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException("cannot read " + key, e);
            }
        }
        return keys;
    }
}
