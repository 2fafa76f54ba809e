package tfm.wire.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import tfm.avro.Chunk;
import tfm.avro.Frame;

class PlainJsonTest {
    @Test
    void writesNoUnionTagsAndNullForNan() {
        Frame frame =
                new Frame("a\"b", "one", Instant.ofEpochMilli(1_467_331_200_500L), List.of(0.1f, Float.NaN), null);

        assertThat(PlainJson.encode(frame)).asString(UTF_8).isEqualTo("""
                {"stream":"a\\"b","series":"one","time":"2016-07-01T00:00:00.500Z","values":[0.1,null],"backfill":null}""");
    }

    @Test
    void keepsTextReadableAndOtherBytesWhole() {
        assertThat(PlainJson.encode(new Chunk(UTF_8.encode("größe"))))
                .asString(UTF_8)
                .isEqualTo("""
                {"content":"größe","contentEncoding":"utf-8"}""");
        assertThat(PlainJson.encode(new Chunk(ByteBuffer.wrap(new byte[] {-1, 0, 1}))))
                .asString(UTF_8)
                .isEqualTo("""
                {"content":"/wAB","contentEncoding":"base64"}""");
    }
}
