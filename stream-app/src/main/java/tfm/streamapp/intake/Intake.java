package tfm.streamapp.intake;

import java.time.Instant;
import tfm.avro.CheckedReading;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Topic;
import tfm.core.definition.ReadingSettings;
import tfm.core.domain.Layout;
import tfm.streamapp.stage.Stage;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.Reason;
import tfm.wire.input.Incoming;
import tfm.wire.input.IncomingFrame;
import tfm.wire.input.IncomingReading;

/** Checks a frame or a reading against its stream. A frame is projected, and a reading goes on to be assembled. */
record Intake(Stage stage, CatalogStream stream, Layout sentIn) {
    void take(Incoming sent, Instant time, boolean backfill) {
        ValueOrder placement = new ValueOrder(stream.name(), sentIn);
        if (sent instanceof IncomingFrame frame) {
            float[] readings =
                    stream.align(sentIn.id(), placement.ordered(frame.values())).orElseThrow();
            int unknown = placement.unknownIds(frame.values()).size();
            stage.emit(
                    Topic.SPECTRA,
                    stream.key(sent.series()),
                    new Projection(stream, sent.series(), time, backfill).of(readings, unknown, null));
        } else if (sent instanceof IncomingReading reading) {
            placement.index(reading.element(), reading.channel());
            stage.emit(
                    Topic.ASSEMBLY,
                    stream.key(sent.series()),
                    new CheckedReading(
                            stream.name(),
                            stream.incarnation(),
                            sent.series(),
                            ReadingSettings.periods(stream.definition())
                                    .map(clock -> clock.start(time))
                                    .orElse(time),
                            reading.element(),
                            reading.channel(),
                            reading.value(),
                            backfill));
        }
    }

    /** For a record that was meant for an earlier stream of this name. */
    static BadRecordException tooEarly(String stream) {
        return new BadRecordException(
                Reason.UNKNOWN_STREAM, "the record was sent before " + stream + " was created or replaced");
    }
}
