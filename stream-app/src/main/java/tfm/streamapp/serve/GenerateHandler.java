package tfm.streamapp.serve;

import java.util.Objects;
import java.util.function.BiConsumer;
import org.apache.avro.specific.SpecificRecord;
import tfm.avro.Request;
import tfm.catalog.client.Topic;
import tfm.core.definition.Task;
import tfm.core.history.Scaling;
import tfm.core.transport.Units;
import tfm.streamapp.stage.CatalogView;
import tfm.wire.codec.Floats;

/** Asks for {@code generate.perFrame} samples at each live frame. The generate stage draws them. */
record GenerateHandler(CatalogView catalogView, MissingModels missing) implements TaskHandler {
    @Override
    public void handle(PlacedFrame frame, BiConsumer<Topic, SpecificRecord> output) {
        int count =
                Objects.requireNonNull(frame.stream().definition().generate()).perFrame();
        if (count > 0) {
            catalogView
                    .serving(frame.stream(), Task.GENERATE)
                    .ifPresentOrElse(
                            model -> output.accept(
                                    Topic.REQUESTS,
                                    request(count, model.generator().units(), frame)),
                            () -> missing.note(frame.stream(), Task.GENERATE));
        }
    }

    private static Request request(int count, Units units, PlacedFrame frame) {
        Scaling own = units.after(frame.recent());
        return new Request(
                frame.stream().name(),
                frame.spectrum().getSeries() + "@" + frame.spectrum().getTime(),
                count,
                frame.seed(),
                null,
                units.recent() ? Floats.list(own.level()) : null,
                units.recent() ? Floats.list(own.unit()) : null);
    }
}
