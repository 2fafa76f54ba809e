package tfm.streamapp.intake;

import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import tfm.catalog.CatalogStream;
import tfm.core.definition.Durations;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Layout;
import tfm.streamapp.stage.CatalogView;
import tfm.streamapp.stage.Outputs;
import tfm.streamapp.stage.Stage;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.Envelope;
import tfm.wire.codec.Reason;
import tfm.wire.input.Incoming;
import tfm.wire.input.Inputs;
import tfm.wire.input.Times;

/** Decodes the frames and readings that producers send in our shape, and hands them to the {@link Intake} of their stream. */
public final class IntakeStage extends Stage {

    private final CatalogView catalogView;
    private final BiFunction<Envelope, byte[], Incoming> decoder;
    private final Admission admission;

    /** The layout that a record was sent in. Empty if it was meant for an earlier stream of this name. */
    private interface Admission {
        Optional<Layout> layout(CatalogStream stream, int partition, long offset, Instant timestamp);
    }

    private IntakeStage(
            CatalogView catalogView,
            Outputs outputs,
            BiFunction<Envelope, byte[], Incoming> decoder,
            Admission admission) {
        super(outputs);
        this.catalogView = catalogView;
        this.decoder = decoder;
        this.admission = admission;
    }

    public static IntakeStage ofFrames(CatalogView catalogView, Inputs inputs, Outputs outputs) {
        return new IntakeStage(
                catalogView, outputs, (envelope, value) -> inputs.in(envelope).frame(value), CatalogStream::layoutAt);
    }

    public static IntakeStage ofReadings(CatalogView catalogView, Inputs inputs, Outputs outputs) {
        Admission sinceCreation = (stream, partition, offset, timestamp) -> Optional.of(
                        stream.signalStream().layout())
                .filter(layout -> !stream.precedes(partition, offset, timestamp));
        return new IntakeStage(
                catalogView, outputs, (envelope, value) -> inputs.in(envelope).reading(value), sinceCreation);
    }

    @Override
    public void handle(Record<String, byte[]> record) {
        Incoming sent = decoder.apply(envelope(record), record.value());
        try {
            CatalogStream stream = catalogView.require(sent.stream());
            RecordMetadata place = context().recordMetadata().orElseThrow();
            Layout sentIn = admission
                    .layout(stream, place.partition(), place.offset(), Instant.ofEpochMilli(record.timestamp()))
                    .orElseThrow(() -> Intake.tooEarly(sent.stream()));
            new Intake(this, stream, sentIn, record)
                    .take(sent, time(sent, stream.definition(), record.timestamp(), now()), sent.backfill());
        } catch (BadRecordException e) {
            throw e.inStream(sent.stream());
        }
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
