package tfm.streamapp.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tfm.avro.PendingForecast;
import tfm.catalog.client.Store;
import tfm.catalog.client.Topic;
import tfm.streamapp.Drivers;
import tfm.streamapp.stage.Limits;
import tfm.streamapp.store.StateFormat;
import tfm.wire.output.OutputFormat;

class RejectionTest {
    private static final int TOPIC_LIMIT = 8000;

    private final ObjectMapper json = new ObjectMapper();
    private Rig rig;

    @BeforeEach
    void start(@TempDir Path state) {
        rig = new Rig(
                state,
                OutputFormat.JSON,
                Drivers.limits(100, 2, 10, Map.of(Topic.FORECASTS, TOPIC_LIMIT, Topic.REJECTED, TOPIC_LIMIT)));
        rig.define("period: 1m\nforecast: {}", "a", "b", "c");
    }

    @AfterEach
    void stop() {
        rig.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'stream':'s','values':[1,                                    | malformed        | not valid JSON
            {'stream':'s','values':[1,2]}                                 | wrong-length     | 2 values, but s has 3 elements
            {'stream':'other','values':[1,2,3]}                           | unknown-stream   | no stream 'other'
            {'stream':'s','values':{'x':1}}                               | unknown-elements | such as 'a'
            {'stream':'s','values':[1,2,3],'time':'noon'}                 | bad-time         | 'noon'
            {'stream':'s','values':[1,2,3],'time':1510324000}             | bad-time         | looks like seconds
            {'stream':'s','values':[1,2,3],'time':1510324000.25}          | bad-time         | looks like seconds
            {'stream':'s','values':[1,2,3],'time':'2020-01-01T00:02:01Z'} | future-time      | limit of 2m
            """)
    void aBadFrameIsRejectedWithItsReasonAndTheNextIsServed(String frame, String reason, String message)
            throws IOException {
        rig.send(frame);
        rig.frame(0, "'values':[1,2,3]");

        JsonNode rejection = only(Topic.REJECTED);
        assertThat(rejection.path("reason").asText()).isEqualTo(reason);
        assertThat(rejection.path("message").asText()).contains(message);
        assertThat(rejection.path("payload").asText()).isEqualTo(frame.replace('\'', '"'));
        assertThat(rejection.path("topic").asText() + "@" + rejection.path("offset"))
                .isEqualTo("t.frames@0");
        assertThat(rejection.path("stream").asText()).isIn("s", "other");
        assertThat(only(Topic.FORECASTS).at("/point/0")).hasToString("[1.0,2.0,3.0]");
    }

    @Test
    void secondsInAReadingAreRejectedButASeriesCanPassThrough1970() throws IOException {
        rig.send("{'stream':'s','values':[1,2,3],'time':1200060000}");
        rig.send("{'stream':'s','values':[1,2,3],'time':'1970-01-15T00:00:07Z'}");
        rig.send(
                Topic.READINGS,
                null,
                "{\"stream\":\"s\",\"element\":\"a\",\"value\":1,\"time\":1510324000}".getBytes(UTF_8));

        assertThat(rig.records(Topic.FORECASTS)).hasSize(2);
        assertThat(only(Topic.REJECTED).path("message").asText()).contains("1510324000", "looks like seconds");
    }

    @Test
    void aRejectionOfAHugeRecordFitsItsTopic() throws IOException {
        byte[] controls = new byte[100_000];
        Arrays.fill(controls, (byte) 1);
        rig.send(Topic.FRAMES, null, controls);

        assertThat(only(Topic.REJECTED).path("truncated").asBoolean()).isTrue();
    }

    @Test
    void aForecastThatItsTopicWouldNotTakeIsRejected() throws IOException {
        rig.define("period: 1m\nforecast: {emitMembers: 32}", "a", "b", "c");
        rig.frame(0, "'values':[1,2,3]");

        assertThat(only(Topic.REJECTED).path("reason").asText()).isEqualTo("too-large");
        assertThat(rig.records(Topic.FORECASTS)).isEmpty();
    }

    @Test
    void aSeriesPastTheLimitIsRejectedAndTheOthersGoOn() throws IOException {
        Stream.of("one", "two", "three").forEach(series -> rig.frame(0, "'series':'" + series + "','values':[1,2,3]"));
        rig.frame(60, "'series':'one','values':[1,2,3]");

        assertThat(only(Topic.REJECTED).path("reason").asText()).isEqualTo("too-many-series");
        assertThat(rig.records(Topic.FORECASTS)).hasSize(3);
    }

    @Test
    void aFrameOfAStreamThatCannotBeLoadedIsRejectedWithTheCause() throws IOException {
        rig.damaged = true;

        rig.frame(0, "'values':[1,2,3]");

        JsonNode rejection = only(Topic.REJECTED);
        assertThat(rejection.path("reason").asText()).isEqualTo("damaged-stream");
        assertThat(rejection.path("message").asText()).contains("a chunk is missing");
    }

    @Test
    void fewerMembersAreKeptForScoringIfTheChangelogWouldNotTakeThemAll(@TempDir Path state) {
        // Room for the point and three members of three values, where all 32 would take 396 bytes.
        try (Rig tight = new Rig(state, OutputFormat.AVRO, new Limits(100, 2, 10, Map.of(), 48, Duration.ofDays(1)))) {
            tight.define("period: 1m\nforecast: {horizon: 1}", "a", "b", "c");
            tight.frame(0, "'values':[1,2,3]");
            tight.frame(60, "'values':[1,2,4]");

            assertThat(tight.records(Topic.SCORES)).hasSize(1);
            try (KeyValueIterator<Object, byte[]> kept =
                    tight.driver.<Object, byte[]>getKeyValueStore("outlooks").all()) {
                assertThat(StateFormat.decode(Store.OUTLOOKS, kept.next().value, PendingForecast.class)
                                .getRows())
                        .hasSize(3 * 3);
            }
        }
    }

    @Test
    void junkInTheSpectraTopicIsRejectedToo() throws IOException {
        rig.send(Topic.SPECTRA, "s/default", null);

        assertThat(only(Topic.REJECTED).path("topic").asText()).isEqualTo("t.spectra");
    }

    private JsonNode only(Topic topic) throws IOException {
        List<byte[]> values =
                rig.records(topic).stream().map(record -> record.value()).toList();
        assertThat(values).hasSize(1);
        assertThat(values.get(0).length).isLessThanOrEqualTo(TOPIC_LIMIT);
        return json.readTree(values.get(0));
    }
}
