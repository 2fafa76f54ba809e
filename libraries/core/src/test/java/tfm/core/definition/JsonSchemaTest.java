package tfm.core.definition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Keeps the published JSON Schema equal to the keys' declarations. {@code -Dtfm.rewrite} updates it. */
class JsonSchemaTest {
    private static final Path FILE = Path.of("../../schemas/src/main/json/definition.schema.json");
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    @Test
    void theSchemaHasEveryKeyAsItIsDeclared() throws IOException {
        ObjectNode schema = NODES.objectNode()
                .put("$schema", "http://json-schema.org/draft-07/schema#")
                .put("title", "A stream of TFM Streams");
        ObjectNode sections = NODES.objectNode();
        schema.setAll(section(StreamDefinition.class, sections));
        schema.set("definitions", sections);
        if (System.getProperty("tfm.rewrite") != null) {
            Files.createDirectories(FILE.getParent());
            Files.writeString(FILE, schema.toPrettyString() + "\n");
        }
        assertThat(FILE).hasContent(schema.toPrettyString());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
      true  | domain: {edges: e.csv, nodes: 170, ids: null}
      true  | domain: {adjacency: a, ids: [701, b], format: {header: true}}, period: 1.5h, forecast: {seasons: [1d]}
      true  | domain: {grid: [2, 3]}, generate: null, flow: {kappa: auto, prior: matern, coupling: ot}
      true  | domain: {edges: e, order: 1}, flow: {kappa: 0.5, prior: {curl: normal, variance: 2}}
      true  | domain: {edges: e}, counts: true, holidays: days.csv
      true  | domain: {edges: e}, holidays: [2019-01-01, 2019-02-05]
      true  | domain: {edges: e}, holidays: {country: US, region: WA}
      false | domain: {edges: e}, holidays: [1/2/2019]
      true  | domain: {edges: e}, period: 1h, forecast: {every: 1d}, covariates: [rain, {name: works, perElement: true}]
      true  | domain: {edges: e}, period: 1h, forecast: {}, questions: {jam: {combine: min, below: 40}}
      false | domain: {edges: e}, period: 1h, forecast: {}, questions: {jam: {combine: worst}}
      false | period: 5m
      false | domain: {edges: e}, perod: 5m
      false | domain: {edges: e}, period: five
      false | domain: {edges: e, weights: heavy}
      false | domain: {edges: e}, match: {}
      """)
    void aValidatorAgreesWithTheParser(boolean valid, String keys) throws IOException {
        String definition = "{name: s, " + keys + "}";
        assertThat(SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7)
                        .getSchema(Files.readString(FILE))
                        .validate(definition, InputFormat.YAML)
                        .isEmpty())
                .isEqualTo(valid);
        assertThat(catchThrowable(() -> StreamDefinition.parse(definition)) == null)
                .isEqualTo(valid);
    }

    private static ObjectNode section(Class<?> type, ObjectNode sections) throws IOException {
        ObjectNode section = NODES.objectNode();
        section.putArray("type").add("object").add("null");
        for (RecordComponent key : type.getRecordComponents()) {
            Setting setting = key.getAnnotation(Setting.class);
            ObjectNode property = section.withObjectProperty("properties")
                    .putObject(SettingsReader.name(key))
                    .put("description", setting.help());
            ObjectNode value = value(key.getGenericType(), sections);
            if (setting.required()) {
                section.withArrayProperty("required").add(SettingsReader.name(key));
                property.putArray("allOf").add(value);
            } else {
                property.putArray("anyOf").add(value).addObject().put("type", "null");
            }
            if (setting.fallback().equals(Setting.AUTO)) {
                property.withArrayProperty("anyOf").addObject().put("const", Setting.AUTO);
            }
            if (!setting.fallback().isEmpty()) {
                property.set("default", new YAMLMapper().readTree(setting.fallback()));
            }
            if (setting.shorthand()) {
                String form = key.getType() == List.class ? "array" : "string";
                section.withArrayProperty("type").add(form);
                ObjectNode rule = section.withArrayProperty("allOf").addObject();
                rule.putObject("if").put("type", form);
                rule.set("then", value);
            }
        }
        return section.put("additionalProperties", false);
    }

    private static ObjectNode value(Type type, ObjectNode sections) throws IOException {
        ObjectNode value = NODES.objectNode();
        if (type instanceof ParameterizedType map && map.getRawType() == Map.class) {
            return value.put("type", "object")
                    .set("additionalProperties", value(map.getActualTypeArguments()[1], sections));
        } else if (type instanceof ParameterizedType list) {
            return value.put("type", "array").set("items", value(list.getActualTypeArguments()[0], sections));
        }
        Class<?> plain = (Class<?>) type;
        if (SettingsReader.isSection(plain)) {
            String name = plain.getSimpleName().replace("Settings", "").toLowerCase(Locale.ROOT);
            if (!sections.has(name)) {
                sections.putObject(name).setAll(section(plain, sections));
            }
            return value.put("$ref", "#/definitions/" + name);
        } else if (plain.isEnum()) {
            Arrays.stream(plain.getEnumConstants()).map(SettingsWriter::label).forEach(value.putArray("enum")::add);
            return value;
        }
        return switch (plain.getSimpleName()) {
            case "int", "Integer" -> value.put("type", "integer");
            case "double", "Double" -> value.put("type", "number");
            case "boolean", "Boolean" -> value.put("type", "boolean");
            case "Duration" -> value.put("type", "string").put("pattern", "^[0-9]+(\\.[0-9]+)? ?(ms|s|m|h|d|mo)$");
            case "LocalDate" -> value.put("type", "string").put("pattern", "^[0-9]{4}-[0-9]{2}-[0-9]{2}$");
            case "Kappa" ->
                value.put("pattern", "^(auto|learned)$")
                        .set("type", NODES.arrayNode().add("number").add("string"));
            default -> value.set("type", NODES.arrayNode().add("string").add("number"));
        };
    }
}
