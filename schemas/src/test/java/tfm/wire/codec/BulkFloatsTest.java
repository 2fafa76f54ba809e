package tfm.wire.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumWriter;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.avro.Frame;

/** Avro's own encoders are the reference. */
class BulkFloatsTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 170, 5000})
    void floatsAreWrittenAndReadAsAvroDoesIt(int count) throws IOException {
        float[] values = new float[count];
        for (int i = 0; i < count; i++) {
            values[i] = i % 7 == 3 ? Float.NaN : i * -1.25f;
        }
        Frame frame = new Frame("roads", "a", Instant.ofEpochMilli(5), Floats.list(values), true);

        byte[] bytes = SingleObject.encode(frame);
        assertThat(ByteBuffer.wrap(bytes)).isEqualTo(frame.toByteBuffer());

        ByteArrayOutputStream inBlocks = new ByteArrayOutputStream();
        inBlocks.write(bytes, 0, 10);
        BinaryEncoder encoder = new EncoderFactory().configureBlockSize(64).blockingBinaryEncoder(inBlocks, null);
        new SpecificDatumWriter<>(Frame.class).write(frame, encoder);
        encoder.flush();
        assertThat(List.of(bytes, inBlocks.toByteArray()))
                .allSatisfy(written -> assertThat(SingleObject.decode(written)).isEqualTo(frame));
    }
}
