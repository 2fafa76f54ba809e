package tfm.streamapp.topology;

import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import tfm.avro.Spectrum;
import tfm.catalog.CatalogStream;
import tfm.catalog.Topic;
import tfm.core.definition.Durations;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Layout;
import tfm.core.stream.SignalStream;
import tfm.wire.BadRecordException;
import tfm.wire.Floats;
import tfm.wire.IncomingFrame;
import tfm.wire.Reason;
import tfm.wire.Times;

/** Checks a frame against its stream, fills its gaps and projects it. */
final class ProjectStage extends Stage {

    private final Directory directory;
    private final int mostValues;

    ProjectStage(Directory directory, Outputs outputs, int mostValues) {
        super(outputs, Topic.FRAMES);
        this.directory = directory;
        this.mostValues = mostValues;
    }

    @Override
    void handle(Record<String, byte[]> record) {
        IncomingFrame frame = IncomingFrame.decode(record.value(), mostValues);
        try {
            CatalogStream stream = directory.require(frame.stream());
            RecordMetadata source = context().recordMetadata().orElseThrow();
            Layout sentIn = stream.layoutAt(
                            source.partition(), source.offset(), Instant.ofEpochMilli(record.timestamp()))
                    .orElseThrow(() -> new BadRecordException(
                            Reason.UNKNOWN_STREAM,
                            "the frame was sent before " + frame.stream() + " was created or replaced"));
            emit(
                    Topic.SPECTRA,
                    stream.key(frame.series()),
                    spectrum(stream, frame, sentIn, time(frame, stream.definition(), record.timestamp())));

        } catch (BadRecordException e) {
            throw e.inStream(frame.stream());
        }
    }

    private static Spectrum spectrum(CatalogStream defined, IncomingFrame frame, Layout sentIn, Instant time) {
        SignalStream stream = defined.stream();
        Placement placement = new Placement(frame.stream(), sentIn);
        float[] readings =
                defined.align(sentIn.id(), placement.ordered(frame.values())).orElseThrow();
        float[] filled = stream.domain().filled(readings);
        return new Spectrum(
                stream.name(),
                defined.incarnation(),
                frame.series(),
                time,
                stream.layout().id(),
                stream.basis().id(),
                Floats.list(stream.basis().project(filled)),
                Floats.list(filled),
                IntStream.range(0, readings.length)
                        .filter(i -> Float.isNaN(readings[i]))
                        .boxed()
                        .toList(),
                placement.unknownIds(frame.values()).size(),
                frame.backfill());
    }

    /** One frame from a clock that runs ahead would make all the right ones late. */
    private Instant time(IncomingFrame frame, StreamDefinition definition, long recordTimestamp) {
        String text = Objects.requireNonNullElse(frame.time(), Long.toString(recordTimestamp));
        Instant time = Times.parse(text, definition.zone())
                .orElseThrow(() -> new BadRecordException(
                        Reason.BAD_TIME,
                        "'time' is '" + text + "', but must be ISO 8601 or epoch milliseconds, before the year 10000"));

        Duration slack = definition.clockSlack();
        Instant now = Instant.ofEpochMilli(context().currentSystemTimeMs());
        if (time.isAfter(now.plus(slack))) {
            throw new BadRecordException(
                    Reason.FUTURE_TIME,
                    "the time %s is more than the limit of %s ahead of the clock, %s"
                            .formatted(time, Durations.format(slack), now));
        }
        return time;
    }
}
