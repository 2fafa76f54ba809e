package tfm.wire.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.Test;
import tfm.avro.RefitOutcome;
import tfm.avro.RefitVerdict;

class PublishedTest {
    @Test
    void aRecordOfAnEarlierSchemaIsReadWithThatSchema() throws IOException {
        Schema earlier = new Schema.Parser()
                .parse(Files.readAllLines(Path.of("src/main/resources/tfm/wire/released.jsonl")).stream()
                        .filter(line -> line.contains("RefitOutcome"))
                        .findFirst()
                        .orElseThrow());
        RefitOutcome outcome = new RefitOutcome(
                "i", "id", "forecast", "s", Instant.EPOCH, 7, 8L, RefitVerdict.failed, null, "why", false);
        GenericData.Record written = new GenericData.Record(earlier);
        earlier.getFields().forEach(field -> written.put(field.name(), outcome.get(field.name())));
        written.put("finishedAt", 0L);
        written.put(
                "verdict",
                new GenericData.EnumSymbol(earlier.getField("verdict").schema(), "failed"));
        ByteArrayOutputStream value = new ByteArrayOutputStream();
        value.write(new byte[] {0, 0, 0, 0, 1});
        Encoder encoder = EncoderFactory.get().directBinaryEncoder(value, null);
        new GenericDatumWriter<GenericData.Record>(earlier).write(written, encoder);

        assertThat(earlier.getField("linearOnly")).isNull();
        assertThat(new Published(id -> Optional.of(earlier)).read(value.toByteArray(), RefitOutcome.class))
                .contains(outcome);
    }
}
