package tfm.streamapp.intake;

import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import tfm.avro.CheckedReading;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Topic;
import tfm.core.definition.Durations;
import tfm.core.definition.ReadingSettings;
import tfm.core.definition.SourceSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Layout;
import tfm.streamapp.stage.CatalogView;
import tfm.streamapp.stage.Outputs;
import tfm.streamapp.stage.Stage;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.Envelope;
import tfm.wire.codec.Reason;
import tfm.wire.input.Incoming;
import tfm.wire.input.IncomingFrame;
import tfm.wire.input.IncomingReading;
import tfm.wire.input.Inputs;
import tfm.wire.input.SourceMapping;
import tfm.wire.input.Times;

/** Checks what producers send against its stream. A frame is projected, and a reading goes on to be assembled. */
public final class IntakeStage extends Stage {

    private final CatalogView catalogView;
    private final BiFunction<Envelope, byte[], Incoming> decoder;
    private final Admission admission;
    private final boolean foreign;

    /** The layout that a record was sent in. Empty if it was meant for an earlier stream of this name. */
    private interface Admission {
        Optional<Layout> layout(CatalogStream stream, int partition, long offset, Instant timestamp);
    }

    private IntakeStage(
            CatalogView catalogView,
            Outputs outputs,
            BiFunction<Envelope, byte[], Incoming> decoder,
            Admission admission,
            boolean foreign) {
        super(outputs);
        this.catalogView = catalogView;
        this.decoder = decoder;
        this.admission = admission;
        this.foreign = foreign;
    }

    public static IntakeStage ofFrames(CatalogView catalogView, Inputs inputs, Outputs outputs) {
        return new IntakeStage(
                catalogView,
                outputs,
                (envelope, value) -> inputs.in(envelope).frame(value),
                CatalogStream::layoutAt,
                false);
    }

    public static IntakeStage ofReadings(CatalogView catalogView, Inputs inputs, Outputs outputs) {
        Admission sinceCreation = (stream, partition, offset, timestamp) -> Optional.of(
                        stream.signalStream().layout())
                .filter(layout -> !stream.precedes(partition, offset, timestamp));
        return new IntakeStage(
                catalogView, outputs, (envelope, value) -> inputs.in(envelope).reading(value), sinceCreation, false);
    }

    public static IntakeStage ofSource(
            CatalogStream owner, SourceSettings source, CatalogView catalogView, Inputs inputs, Outputs outputs) {
        SourceMapping shape = new SourceMapping(
                owner.name(), source.paths(), source.timeUnit().duration());
        Admission sameIncarnation = (stream, partition, offset, timestamp) -> Optional.of(
                        stream.signalStream().layout())
                .filter(layout -> stream.incarnation().equals(owner.incarnation()));
        BiFunction<Envelope, byte[], Incoming> decoder = (envelope, value) -> {
            try {
                return inputs.in(envelope).foreign(value, shape);
            } catch (BadRecordException e) {
                throw e.inStream(owner.name());
            }
        };
        return new IntakeStage(catalogView, outputs, decoder, sameIncarnation, true);
    }

    @Override
    public void handle(Record<String, byte[]> record) {
        Incoming sent = decoder.apply(envelope(record), record.value());
        try {
            CatalogStream stream = catalogView.require(sent.stream());
            RecordMetadata place = context().recordMetadata().orElseThrow();
            Layout sentIn = admission
                    .layout(stream, place.partition(), place.offset(), Instant.ofEpochMilli(record.timestamp()))
                    .orElseThrow(() -> new BadRecordException(
                            Reason.UNKNOWN_STREAM,
                            "the record was sent before " + sent.stream() + " was created or replaced"));
            Instant time = time(sent, stream.definition(), record.timestamp(), now());
            boolean backfill = sent.backfill() || isOld(stream.definition(), time);
            ValueOrder placement = new ValueOrder(stream.name(), sentIn);
            if (sent instanceof IncomingFrame frame) {
                float[] readings = stream.align(sentIn.id(), placement.ordered(frame.values()))
                        .orElseThrow();
                int unknown = placement.unknownIds(frame.values()).size();
                emit(
                        Topic.SPECTRA,
                        stream.key(sent.series()),
                        new Projection(stream, sent.series(), time, backfill).of(readings, unknown, null));
            } else if (sent instanceof IncomingReading reading) {
                placement.index(reading.element(), reading.channel());
                emit(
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
        } catch (BadRecordException e) {
            throw e.inStream(sent.stream());
        }
    }

    /** A user's own records have no field to say that they are backfill. */
    private boolean isOld(StreamDefinition definition, Instant time) {
        Duration age =
                foreign && definition.source() != null ? definition.source().backfillAfter() : null;
        return age != null && time.plus(age).isBefore(now());
    }

    /** One record from a clock that runs ahead would make all the right ones late. */
    public static Instant time(Incoming sent, StreamDefinition definition, long recordTimestamp, Instant now) {
        String text = Objects.requireNonNullElseGet(sent.time(), () -> Long.toString(recordTimestamp));
        Instant time = Times.require(text, definition.zone(), definition.period(), now.plus(Duration.ofDays(1)));
        if (time.isAfter(now) && time.isAfter(now.plus(definition.clockSlack()))) {
            throw new BadRecordException(
                    Reason.FUTURE_TIME,
                    "the time %s is more than the limit of %s ahead of the clock, %s"
                            .formatted(time, Durations.format(definition.clockSlack()), now));
        }
        return time;
    }
}
