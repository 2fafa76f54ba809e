package tfm.trainer.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tfm.avro.Spectrum;
import tfm.catalog.CatalogStream;
import tfm.catalog.SmallStreams;
import tfm.catalog.client.FakeKafka;
import tfm.wire.codec.SingleObject;

class WindowsTest {
    /** Of a frame of six values, with what the window adds. */
    private static final int BYTES = 124;

    private final FakeKafka kafka = FakeKafka.withTopics();
    private final CatalogStream large = SmallStreams.define(kafka.cluster(), "large", "period: 1m\nforecast: {}");
    private final CatalogStream idle = SmallStreams.define(kafka.cluster(), "idle", "period: 1m\nforecast: {}");
    private final Windows windows = new Windows(kafka.cluster(), 1000 * BYTES, 10);

    @Test
    void aLargeStreamTakesTheMemoryThatAnIdleOneLeavesAndGivesItBack() {
        send(large, 900);
        assertThat(frames()).containsExactly(900, 0);

        send(idle, 400);
        assertThat(frames().get(0)).isBetween(550, 600);
        assertThat(frames().get(1)).isEqualTo(400);
    }

    @Test
    void whileOneWindowIsFilledAgainTheOthersStayReady() {
        send(large, 10);
        frames();
        CatalogStream edited = SmallStreams.define(kafka.cluster(), "large", "period: 1m\nforecast: {}\nmin: 0");

        kafka.silence(true);
        windows.poll(List.of(edited, idle));

        assertThat(List.of(windows.isFilled("large"), windows.isFilled("idle"))).containsExactly(false, true);
    }

    private List<Integer> frames() {
        windows.poll(List.of(large, idle));
        return Stream.of("large", "idle")
                .map(name -> windows.of(name).orElseThrow().frames())
                .toList();
    }

    private void send(CatalogStream stream, int frames) {
        IntStream.range(0, frames)
                .forEach(row -> kafka.append(
                        "tfm.spectra",
                        stream.key("a"),
                        SingleObject.encode(new Spectrum(
                                stream.name(),
                                stream.incarnation(),
                                "a",
                                Instant.ofEpochSecond(60L * row),
                                stream.signalStream().layout().id(),
                                "",
                                List.of(),
                                Collections.nCopies(SmallStreams.SENSORS, 1f),
                                List.of(),
                                0,
                                true,
                                null,
                                0,
                                0,
                                false))));
    }
}
