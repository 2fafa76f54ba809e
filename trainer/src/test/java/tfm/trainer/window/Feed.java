package tfm.trainer.window;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import tfm.avro.Spectrum;
import tfm.catalog.CatalogStream;
import tfm.catalog.SmallStreams;
import tfm.core.definition.StreamDefinition;
import tfm.core.simulation.RoadSimulator;

/** Feeds spectra of the simulator's network to a window. */
public final class Feed {
    public final Window window;
    long memory = Long.MAX_VALUE;
    private int next;

    public Feed(String refit) {
        this("period: 1m\nforecast: {seasons: []}", refit);
    }

    public Feed(String tasks, String refit) {
        StreamDefinition definition =
                StreamDefinition.parse("name: s\ndomain: {edges: e}\n" + tasks + "\nrefit: " + refit);
        window = new Window(
                new CatalogStream("now", RoadSimulator.stream(definition), SmallStreams.BEGINNING, List.of()),
                Integer.MAX_VALUE);
    }

    /** So many more frames, a minute apart. */
    public void more(int count) {
        IntStream.range(0, count).forEach(i -> send("now", "default", 60L * next++, 1));
        window.advance(count);
    }

    /** A frame of one value, whose last element is missing. */
    void send(String incarnation, String series, long seconds, float value) {
        window.add(
                new Spectrum(
                        "s",
                        incarnation,
                        series,
                        Instant.ofEpochSecond(seconds),
                        RoadSimulator.sensors().id(),
                        "",
                        List.of(),
                        Collections.nCopies(48, value),
                        List.of(47),
                        0,
                        false,
                        null,
                        0,
                        0,
                        false),
                0);
        window.shrinkTo(memory);
    }
}
