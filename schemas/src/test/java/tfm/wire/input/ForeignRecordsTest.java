package tfm.wire.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.WriterSchemas;

/** Records in users' own schemas and shapes. Apache's Avro writes the data. */
class ForeignRecordsTest {
    private static final SourceMapping LOOPS =
            new SourceMapping("s", Map.of("time", "meta.ts", "element", "id", "value", "flow"), Duration.ofSeconds(1));

    @Test
    void aCompatibleWriterSchemaIsReadByItsFieldNames() throws IOException {
        Schema schema = schema("""
        {'name':'operator','type':'string'},{'name':'values','type':{'type':'array','items':['null','double']}},
        {'name':'time','type':{'type':'long','logicalType':'timestamp-micros'}},{'name':'stream','type':'string'}""");
        IncomingFrame frame =
                inputs(schema).frame(framed(schema, "x", Arrays.asList(1.5, null), 1_710_349_500_000_000L, "s"));
        assertThat(frame.values().numbers()).containsExactly(1.5f, Float.NaN);
        assertThat(List.of(frame.stream(), frame.series(), frame.time()))
                .containsExactly("s", "default", "2024-03-13T17:05:00Z");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'id':7,'flow':2.5,'meta':{'ts':1710349500}}",
                "{'id':'7','flow':'2.5','meta.ts':'1710349500.0','more':[{}]}"
            })
    void aSourcesFieldsAreFoundByTheirPaths(String json) {
        assertThat(foreign(json, LOOPS))
                .isEqualTo(new IncomingReading("s", "default", "1710349500000", "7", 0, 2.5f, false));
    }

    @Test
    void whatCannotBeReadIsNamed() throws IOException {
        Schema schema =
                schema("{'name':'stream','type':'string'},{'name':'values','type':{'type':'array','items':'null'}}");
        assertThatThrownBy(() -> foreign("{'id':7,'speed':1,'meta':{'ts':1}}", LOOPS))
                .hasMessageContainingAll("source.value is 'flow'", "speed");
        assertThatThrownBy(() -> inputs(schema).frame(HexFormat.of().parseHex("00000000070273" + "80d0acf30e")))
                .isInstanceOf(BadRecordException.class)
                .hasMessageContaining("limit");
        assertThatThrownBy(() -> foreign(
                        "{'id':7,'flow':1,'meta':{'ts':1710349500}}",
                        new SourceMapping("s", LOOPS.paths(), Duration.ofMillis(1))))
                .hasMessageContaining("timeUnit");
        byte[] framed = framed(schema, "s", List.of());
        assertThatThrownBy(() -> new Inputs(WriterSchemas.NONE, 100).frame(framed))
                .hasMessageContaining("--registry");
        assertThatThrownBy(() -> inputs(schema).frame(Arrays.copyOfRange(framed, 5, framed.length)))
                .isInstanceOf(BadRecordException.class);
    }

    private static Incoming foreign(String json, SourceMapping mapping) {
        return mapping.items(inputs(null).foreign(bytes(json)), null).get(0).read(id -> true, 100);
    }

    private static Inputs inputs(Schema schema) {
        return new Inputs(id -> Optional.of(schema), 100);
    }

    private static byte[] bytes(String json) {
        return json.replace('\'', '"').getBytes(UTF_8);
    }

    private static Schema schema(String fields) {
        return new Schema.Parser()
                .parse(("{'type':'record','name':'Mine','fields':[" + fields + "]}").replace('\'', '"'));
    }

    private static byte[] framed(Schema schema, Object... fields) throws IOException {
        GenericRecord record = new GenericData.Record(schema);
        IntStream.range(0, fields.length).forEach(i -> record.put(i, fields[i]));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes(new byte[] {0, 0, 0, 0, 7});
        new GenericDatumWriter<>(schema).write(record, EncoderFactory.get().directBinaryEncoder(out, null));
        return out.toByteArray();
    }
}
