package tfm.streamapp.intake;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import tfm.avro.CheckedReading;
import tfm.avro.QueuedRecord;
import tfm.avro.Spectrum;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Topic;
import tfm.core.definition.ReadingSettings;
import tfm.core.domain.Layout;
import tfm.core.history.Course;
import tfm.streamapp.stage.Stage;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.Reason;
import tfm.wire.codec.SingleObject;
import tfm.wire.input.Incoming;
import tfm.wire.input.IncomingFrame;
import tfm.wire.input.IncomingReading;
import tfm.wire.input.Values;

/** Checks a frame or a reading against its stream. A frame is projected, and a reading goes on to be assembled. */
record Intake(Stage stage, CatalogStream stream, Layout sentIn, Record<String, byte[]> input) {
    void take(Incoming sent, Instant time, boolean backfill) {
        ValueOrder placement = new ValueOrder(stream.name(), sentIn);
        if (sent instanceof IncomingFrame frame) {
            Spectrum spectrum = new Projection(
                            stream, sent.series(), time, new Course.Arrival(!backfill, sent.time() == null))
                    .of(
                            current(placement.ordered(frame.values())),
                            updates(frame.values()),
                            new Projection.Counts(
                                    placement.unknownIds(frame.values()).size(), 0, 0));
            // Frames without a key are spread over the partitions, and may overtake each other.
            if (input.key() == null && !backfill && stream.definition().period() != null) {
                stage.emit(
                        Topic.ASSEMBLY,
                        stream.key(sent.series()),
                        new QueuedRecord(
                                stream.name(),
                                input.timestamp(),
                                ByteBuffer.wrap(SingleObject.encode(spectrum)),
                                1,
                                ""));
            } else {
                stage.emit(Topic.SPECTRA, stream.key(sent.series()), spectrum);
            }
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

    /** The places that a frame by id names. Null if it names all. */
    private @Nullable List<Integer> updates(Values sent) {
        if (sent.ids() == null) {
            return null;
        }
        Layout layout = stream.signalStream().layout();
        List<Integer> updates = sent.ids().stream()
                .filter(id -> sentIn.indexOf(id) >= 0)
                .mapToInt(layout::indexOf)
                .filter(element -> element >= 0)
                .distinct()
                .sorted()
                .flatMap(element -> IntStream.range(element * layout.channels(), (element + 1) * layout.channels()))
                .boxed()
                .toList();
        return updates.size() == layout.values() ? null : updates;
    }

    private float[] current(float[] frame) {
        Layout layout = stream.signalStream().layout();
        return sentIn.id().equals(layout.id()) ? frame : layout.adopt(sentIn, frame);
    }

    /** For a record that was meant for an earlier stream of this name. */
    static BadRecordException tooEarly(String stream) {
        return new BadRecordException(
                Reason.UNKNOWN_STREAM, "the record was sent before " + stream + " was created or replaced");
    }
}
