package tfm.wire.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tfm.avro.Chunk;
import tfm.avro.Frame;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.Reason;
import tfm.wire.codec.SingleObject;
import tfm.wire.codec.WriterSchemas;

class IncomingFrameTest {
    private static final Inputs INPUTS = new Inputs(WriterSchemas.NONE, 4);
    private static final byte[] AVRO = SingleObject.encode(new Frame("s", null, null, List.of(1f), null));

    @Test
    void readsJsonWithEveryField() {
        IncomingFrame frame = json(
                "{'stream':'s','series':7,'time':'2016-07-01T00:05','own':{'a':[1]},'values':[1.5,null,NaN,2],'backfill':true}");

        assertThat(frame)
                .usingRecursiveComparison()
                .withEqualsForType(Arrays::equals, float[].class)
                .isEqualTo(new IncomingFrame(
                        "s",
                        "7",
                        "2016-07-01T00:05",
                        new Values("values", new float[] {1.5f, Float.NaN, Float.NaN, 2}, null),
                        true));
    }

    @Test
    void roundsEpochMillisecondsWithAFraction() {
        assertThat(json("{'stream':'s','values':[],'time':1580515800000.25}").time())
                .isEqualTo("1580515800000");
    }

    @Test
    void readsValuesById() {
        assertThat(json("{'values':{'b':2,'a':null},'stream':'s','series':null}"))
                .usingRecursiveComparison()
                .withEqualsForType(Arrays::equals, float[].class)
                .isEqualTo(new IncomingFrame(
                        "s",
                        "default",
                        null,
                        new Values("values", new float[] {2, Float.NaN}, List.of("b", "a")),
                        false));
    }

    @Test
    void readsWhatPythonsAvroWroteFromThePublishedSchema() {
        byte[] written =
                HexFormat.of().parseHex("c30151fcb689de87c99c0a726f616473000280908abcb455040000c03f0000c07f0000");

        assertThat(INPUTS.frame(written))
                .usingRecursiveComparison()
                .withEqualsForType(Arrays::equals, float[].class)
                .isEqualTo(new IncomingFrame(
                        "roads",
                        "default",
                        "1467331200000",
                        new Values("values", new float[] {1.5f, Float.NaN}, null),
                        false));
    }

    @Test
    void writesWhatJavasAvroReads() throws IOException {
        Schema published = new Schema.Parser().parse(new File("src/main/avro/Frame.avsc"));

        assertThat(new BinaryMessageDecoder<GenericRecord>(GenericData.get(), published)
                        .decode(AVRO)
                        .get("values"))
                .hasToString("[1.0]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'stream':'s','values':[1,                   | MALFORMED | not valid JSON
            [1, 2]                                       | MALFORMED | neither a JSON object nor Avro
            hello                                        | MALFORMED | neither a JSON object nor Avro
            {'values':[1]}                               | MALFORMED | 'stream' is required
            {'stream':'s'}                               | MALFORMED | 'values' is required
            {'stream':'s','values':[{'float':1.5},null]} | MALFORMED | 'values[0]' must be a plain number
            {'stream':'s','values':{'a':'1'}}            | MALFORMED | 'values[a]' must be a plain number
            {'stream':'s','values':[1],'values':[2]}     | MALFORMED | Duplicate field 'values'
            {'stream':'s','values':[1]} {}               | MALFORMED | one in each record
            {'stream':'s','values':[1],'backfill':'yes'} | MALFORMED | 'backfill' must be true or false
            {'stream':'s','values':[1],'series':''}      | MALFORMED | 1 to 256 characters
            {'stream':'s','values':[1,2,3,4,5]}          | TOO_LARGE | limit of 4
            """)
    void namesWhatIsWrongWithJson(String text, Reason reason, String message) {
        assertRejected(text.replace('\'', '"').getBytes(UTF_8), reason, message);
    }

    @Test
    void refusesDeepNesting() {
        assertRejected(("{\"own\":" + "[".repeat(40)).getBytes(UTF_8), Reason.MALFORMED, "32");
    }

    @Test
    void namesWhatIsWrongWithBytes() {
        byte[] foreign = AVRO.clone();
        foreign[2]++;

        assertRejected(null, Reason.EMPTY, "null");
        assertRejected(new byte[0], Reason.EMPTY, "empty");
        assertRejected(Arrays.copyOfRange(AVRO, 10, AVRO.length), Reason.MALFORMED, "single-object header");
        assertRejected(foreign, Reason.UNKNOWN_SCHEMA, "fingerprint");
        assertRejected(new byte[] {0, 0, 0, 0, 42, 2}, Reason.UNKNOWN_SCHEMA, "schema id 42");
        assertRejected(
                SingleObject.encode(new Chunk(ByteBuffer.allocate(1))), Reason.UNKNOWN_SCHEMA, "expected a Frame");
        for (int length = 10; length < AVRO.length; length++) {
            assertRejected(Arrays.copyOf(AVRO, length), Reason.MALFORMED, "ends before its data");
        }
    }

    @Test
    void refusesClaimedLengthsWithoutAllocatingThem() {
        String header = HexFormat.of().formatHex(AVRO, 0, 10);
        String twoBillion = "80d0acf30e";

        assertRejected(HexFormat.of().parseHex(header + "02730000" + twoBillion), Reason.TOO_LARGE, "2000000000 items");
        assertRejected(HexFormat.of().parseHex(header + twoBillion), Reason.MALFORMED, "ends before its data");
    }

    private static IncomingFrame json(String text) {
        return INPUTS.frame(text.replace('\'', '"').getBytes(UTF_8));
    }

    private static void assertRejected(byte[] value, Reason reason, String message) {
        assertThatThrownBy(() -> INPUTS.frame(value))
                .hasMessageContaining(message)
                .isInstanceOfSatisfying(
                        BadRecordException.class,
                        bad -> assertThat(bad.reason()).isEqualTo(reason));
    }
}
