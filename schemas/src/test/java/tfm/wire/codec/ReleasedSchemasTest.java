package tfm.wire.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.specific.SpecificData;
import org.junit.jupiter.api.Test;
import tfm.avro.Flush;
import tfm.avro.Reading;

/** Fails the build on a change that old records or old consumers could not follow. {@code -Dtfm.rewrite} adds a changed schema to the list. */
class ReleasedSchemasTest {
    private static final Path LIST = Path.of("src/main/resources/tfm/wire/released.jsonl");

    @Test
    void eachSchemaIsListedAndCompatibleBothWaysWithItsEarlierForms() throws IOException, ClassNotFoundException {
        Map<String, Schema> current = new TreeMap<>();
        try (Stream<Path> files = Files.walk(Path.of("src/main/avro")).filter(Files::isRegularFile)) {
            for (Path file : files.toList()) {
                // Those of the stores name each other. All others stand alone.
                Schema schema = file.getParent().endsWith("state")
                        ? SpecificData.get()
                                .getSchema(Class.forName("tfm.avro."
                                        + file.getFileName().toString().replace(".avsc", "")))
                        : new Schema.Parser().parse(file.toFile());
                current.put(schema.getFullName(), schema);
            }
        }
        List<Schema> released = ReleasedSchemas.all();
        for (Schema old : released) {
            assertThat(current).containsKey(old.getFullName());
            assertThat(incompatibilities(old, current.get(old.getFullName())))
                    .as(old.getName())
                    .isEmpty();
        }
        List<String> unlisted = current.values().stream()
                .filter(schema -> !released.contains(schema))
                .map(schema -> schema.toString().replaceAll(",\"doc\":\"[^\"]*\"", ""))
                .toList();
        if (System.getProperty("tfm.rewrite") != null) {
            Files.write(LIST, unlisted, StandardOpenOption.APPEND);
        } else {
            assertThat(unlisted).isEmpty();
        }
    }

    @Test
    void aFieldWithoutADefaultIsIncompatible() {
        assertThat(incompatibilities(
                        Flush.getClassSchema(),
                        SchemaBuilder.record("tfm.avro.Flush")
                                .fields()
                                .requiredString("stream")
                                .requiredInt("more")
                                .endRecord()))
                .hasSize(1);
    }

    @Test
    void aRecordOfAnEarlierFormGetsTheDefaultsOfTodays() throws IOException {
        Schema earlier = SchemaBuilder.record("tfm.avro.Reading")
                .fields()
                .requiredString("stream")
                .requiredString("element")
                .requiredFloat("value")
                .endRecord();
        ByteBuffer value = new BinaryMessageEncoder<>(GenericData.get(), earlier)
                .encode(new GenericRecordBuilder(earlier)
                        .set("stream", "s")
                        .set("element", "a")
                        .set("value", 2f)
                        .build());
        assertThat(SingleObject.decodeAs(earlier, value.array(), 10))
                .isEqualTo(new Reading("s", null, null, "a", 2f, null, null));
    }

    private static List<Object> incompatibilities(Schema one, Schema other) {
        return Stream.of(
                        SchemaCompatibility.checkReaderWriterCompatibility(one, other),
                        SchemaCompatibility.checkReaderWriterCompatibility(other, one))
                .<Object>flatMap(pair -> pair.getResult().getIncompatibilities().stream())
                .toList();
    }
}
