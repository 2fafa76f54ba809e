package tfm.streamapp.serve;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.apache.avro.specific.SpecificRecord;
import tfm.avro.Match;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Topic;
import tfm.core.definition.Task;
import tfm.core.model.Model;
import tfm.core.transport.Route;
import tfm.streamapp.stage.CatalogView;
import tfm.wire.codec.Floats;

/** Carries each live frame to the distribution of the target stream. */
record MatchHandler(CatalogView catalogView, MissingModels missing, Instant now) implements TaskHandler {
    @Override
    public void handle(PlacedFrame frame, BiConsumer<Topic, SpecificRecord> output) {
        catalogView
                .serving(frame.stream(), Task.MATCH)
                .ifPresentOrElse(
                        model -> {
                            output.accept(Topic.MATCHES, match(model, frame));
                            if (frame.isNews()) {
                                frame.series().markMatch(frame.spectrum().getTime(), now);
                            }
                        },
                        () -> missing.note(frame.stream(), Task.MATCH));
    }

    private static Match match(Model model, PlacedFrame frame) {
        CatalogStream stream = frame.stream();
        List<float[]> recent = frame.recent();
        Route route = new Route(
                false, Objects.requireNonNull(stream.definition().match()).at());
        return new Match(
                stream.name(),
                frame.spectrum().getSeries(),
                frame.spectrum().getTime(),
                stream.target().orElseThrow(),
                stream.signalStream().layout().id(),
                model.id(),
                frame.seed(),
                Floats.list(model.matcher()
                        .match(stream.definition(), route, frame.seed(), 0, recent, recent.size() - 1)[0]));
    }
}
