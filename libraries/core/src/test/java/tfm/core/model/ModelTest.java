package tfm.core.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tfm.core.Fixtures;
import tfm.core.definition.Task;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Origin;
import tfm.core.simulation.RoadSimulator;
import tfm.core.storage.SafeTensors;
import tfm.core.stream.SignalStream;

class ModelTest {
    private final SignalStream stream =
            RoadSimulator.stream(Fixtures.definition("period: 5m\nforecast: {horizon: 3, seasons: [1h]}"));
    private final ArrayHistory history =
            ArrayHistory.of(stream.grid(RoadSimulator.START), new RoadSimulator(1).next(100));
    private final Model model = Model.of(
            stream,
            Fixtures.randomForecaster(stream, history),
            null,
            new SeenFrames(Instant.EPOCH, Map.of("a.b", Instant.EPOCH)),
            Map.of("crps", 1.5));

    @Test
    void theFileAloneGivesTheSameForecasts() {
        Model loaded = Model.decode(model.encode());
        Origin origin = new Origin(history, 100);

        assertThat(loaded.forecaster()
                        .forecast(loaded.stream().definition(), origin, 5)
                        .members())
                .isDeepEqualTo(model.forecaster()
                        .forecast(stream.definition(), origin, 5)
                        .members());
        assertThat(loaded.validation()).isEqualTo(Map.of("crps", 1.5));
        assertThat(loaded.seen()).isEqualTo(model.seen());
        assertThat(loaded.stream().signature(Task.FORECAST)).isEqualTo(stream.signature(Task.FORECAST));
        assertThat(loaded.stream().domain().id()).isEqualTo(stream.domain().id());
    }

    @Test
    void isSafetensorsNamedByItsHash() throws Exception {
        byte[] file = model.encode();
        int length = (int) ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).getLong();
        JsonNode header = new ObjectMapper().readTree(file, 8, length);

        assertThat(header.at("/basis.vectors/dtype").asText()).isEqualTo("F32");
        assertThat(header.at("/basis.vectors/shape")).hasToString("[1,48,48]");
        assertThat(header.at("/__metadata__/definition").asText()).contains("\"steps\":4");
        assertThat(header.findValues("data_offsets").stream()
                        .mapToInt(ends -> ends.get(1).asInt())
                        .max())
                .hasValue(file.length - 8 - length);
        assertThat(HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(file)))
                .startsWith(model.id());
    }

    @Test
    void refusesADamagedOrForeignFile() {
        byte[] flipped = model.encode();
        flipped[flipped.length - 100] ^= 1;

        assertThatThrownBy(() -> Model.decode(flipped)).hasMessageContaining("damaged");
        assertThatThrownBy(() -> Model.decode(Arrays.copyOf(flipped, flipped.length / 2)))
                .hasMessageContaining("cut short");
        assertThatThrownBy(() -> Model.decode("name: stream".getBytes(UTF_8))).hasMessageContaining("not a model file");
    }

    @Test
    void refusesANewerFormatByName() {
        SafeTensors content = SafeTensors.decode(model.encode());
        content.put("formatVersion", "4");

        assertThatThrownBy(() -> Model.decode(content.encode())).hasMessageContaining("format version 4");
    }
}
