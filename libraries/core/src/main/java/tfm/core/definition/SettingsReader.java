package tfm.core.definition;

import static tfm.core.definition.SettingsTree.join;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;

/** Binds a {@link SettingsTree} to records, and names the line and key of whatever does not fit. */
final class SettingsReader {
    private final SettingsTree tree;

    SettingsReader(SettingsTree tree) {
        this.tree = tree;
    }

    <R extends Record> R read(Class<R> type) {
        return type.cast(section(type, tree.root(), ""));
    }

    private Object section(Class<?> type, JsonNode node, String path) {
        RecordComponent[] keys = type.getRecordComponents();
        for (RecordComponent key : keys) {
            if (key.getAnnotation(Setting.class).shorthand()
                    && (key.getType() == List.class ? node.isArray() : node.isTextual())) {
                return section(type, JsonNodeFactory.instance.objectNode().set(name(key), node), path);
            }
        }
        if (!node.isObject() && !node.isNull()) {
            throw tree.error(path, (path.isEmpty() ? "a definition" : path) + " must be a section of keys and values");
        }
        node.properties().forEach(entry -> checkKnown(type, entry.getKey(), path));
        Object[] values =
                Arrays.stream(keys).map(key -> setting(key, node, path)).toArray();
        Class<?>[] types = Arrays.stream(keys).map(RecordComponent::getType).toArray(Class<?>[]::new);
        try {
            return type.getDeclaredConstructor(types).newInstance(values);
        } catch (ReflectiveOperationException e) {
            if (e.getCause() instanceof SettingException wrong) {
                String key = join(path, wrong.key());
                throw tree.error(key, key + " " + wrong.problem());
            }
            throw new IllegalStateException("cannot build " + type, e);
        }
    }

    private void checkKnown(Class<?> type, String name, String path) {
        List<String> known = Arrays.stream(type.getRecordComponents())
                .map(SettingsReader::name)
                .toList();
        if (known.contains(name)) {
            return;
        }
        String key = join(path, name);
        String nearest = Collections.min(known, Comparator.comparingInt(other -> editDistance(name, other)));
        throw tree.error(key, "unknown key '" + key + "'; the nearest known key is '" + nearest + "'");
    }

    private @Nullable Object setting(RecordComponent key, JsonNode section, String path) {
        Setting setting = key.getAnnotation(Setting.class);
        String name = join(path, name(key));
        JsonNode node = section.path(name(key));
        // A section's bare key switches it on; a scalar's bare key leaves the default.
        if (node.isMissingNode() || (node.isNull() && !isSection(key.getType()))) {
            if (setting.required()) {
                throw tree.error(name, "the key '" + name + "' is required");
            }
            if (setting.fallback().isEmpty()) {
                return null;
            }
            node = SettingsTree.parse(setting.fallback()).root();
        }
        boolean open = setting.fallback().equals(Setting.AUTO) && node.asText().equalsIgnoreCase(Setting.AUTO);
        return open ? null : value(key.getGenericType(), node, name);
    }

    private Object value(Type type, JsonNode node, String path) {
        if (type instanceof ParameterizedType map && map.getRawType() == Map.class) {
            if (!node.isObject()) {
                throw tree.error(path, path + " must be a section with a key for each name");
            }
            Map<String, Object> named = new LinkedHashMap<>();
            node.properties()
                    .forEach(entry -> named.put(
                            entry.getKey(),
                            value(map.getActualTypeArguments()[1], entry.getValue(), join(path, entry.getKey()))));
            return Collections.unmodifiableMap(named);
        } else if (type instanceof ParameterizedType list) {
            if (!node.isArray()) {
                throw tree.error(path, path + " must be a list in brackets, such as [" + node.asText() + "]");
            }
            return node.valueStream()
                    .map(item -> value(list.getActualTypeArguments()[0], item, path))
                    .toList();
        }
        Class<?> plain = (Class<?>) type;
        if (isSection(plain)) {
            return section(plain, node, path);
        }
        if (!node.isTextual()) {
            throw tree.error(path, path + " must be a single value");
        }
        try {
            return scalar(plain, node.asText());
        } catch (InputException e) {
            throw tree.error(path, path + ": " + e.getMessage());
        }
    }

    static String name(RecordComponent key) {
        String own = key.getAnnotation(Setting.class).key();
        return own.isEmpty() ? key.getName() : own;
    }

    /** Whether a type is written as keys and values. */
    static boolean isSection(Class<?> type) {
        return type.isRecord() && type.getRecordComponents()[0].isAnnotationPresent(Setting.class);
    }

    private static Object scalar(Class<?> type, String text) {
        if (type.isEnum() || type == boolean.class || type == Boolean.class) {
            List<Object> choices = type.isEnum() ? List.of((Object[]) type.getEnumConstants()) : List.of(true, false);
            return choices.stream()
                    .filter(choice -> SettingsWriter.label(choice).equalsIgnoreCase(text))
                    .findFirst()
                    .orElseThrow(() -> new InputException("'" + text + "' is not one of "
                            + choices.stream().map(SettingsWriter::label).toList()));
        }
        try {
            return switch (type.getSimpleName()) {
                case "int", "Integer" -> new BigDecimal(text).intValueExact();
                case "double", "Double" -> finite(new BigDecimal(text).doubleValue());
                case "Duration" -> Durations.parse(text);
                case "Kappa" -> Kappa.parse(text);
                case "LocalDate" -> LocalDate.parse(text);
                case "ZoneId" -> ZoneId.of(text);
                default -> text;
            };
        } catch (NumberFormatException | ArithmeticException e) {
            throw new InputException(
                    "'" + text + "' is not a "
                            + (type == Double.class || type == double.class ? "number" : "whole number"),
                    e);
        } catch (DateTimeParseException e) {
            throw new InputException("'" + text + "' is not a date such as 2019-01-31", e);
        } catch (DateTimeException e) {
            throw new InputException("'" + text + "' is not a time zone such as UTC or America/Los_Angeles", e);
        }
    }

    private static double finite(double value) {
        if (Double.isInfinite(value)) {
            throw new ArithmeticException("overflow");
        }
        return value;
    }

    private static int editDistance(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replaced = diagonal + (a.regionMatches(true, i - 1, b, j - 1, 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, 1 + Math.min(row[j], row[j - 1]));
            }
        }
        return row[b.length()];
    }
}
