package tfm.streamapp.assemble;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import tfm.avro.CheckedReading;
import tfm.avro.Flush;
import tfm.avro.QueuedRecord;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Topic;
import tfm.core.definition.ReadingSettings;
import tfm.core.history.Course;
import tfm.streamapp.intake.Projection;
import tfm.streamapp.intake.ValueOrder;
import tfm.streamapp.stage.CatalogView;
import tfm.streamapp.stage.Outputs;
import tfm.streamapp.stage.SeriesQuota;
import tfm.streamapp.stage.Stage;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.SingleObject;

/**
 * Assembles readings into frames, and has {@link HeldFrames} put in order. A frame closes when it is complete, or when every reading that reached Kafka within
 * its grace has come by. That takes a wall-clock punctuation, since stream time stands still when input stops.
 */
public final class AssembleStage extends Stage {
    private static final Duration TICK = Duration.ofMillis(100);

    /** A backlog can free thousands of frames at once, and they must not outlast a transaction. */
    private static final Duration TURN = Duration.ofMillis(200);

    /** A refit takes the commit of its flush to mean that the frames are out. */
    private static final Duration FLUSH_TURN = Duration.ofSeconds(10);

    private final CatalogView catalogView;
    private final Backlog backlog;
    private final SeriesQuota quota;
    private final String topic;
    private final int storeBytes;
    private OpenFrameStore store;
    private HeldFrames held;

    /** Only while frames are open, since every punctuation costs a commit. */
    private @Nullable Cancellable ticks;

    @SuppressWarnings("NullAway.Init") // Streams calls init before anything else.
    public AssembleStage(CatalogView catalogView, Outputs outputs, Backlog backlog, SeriesQuota quota, String topic) {
        super(outputs);
        this.catalogView = catalogView;
        this.backlog = backlog;
        this.quota = quota;
        this.topic = topic;
        storeBytes = outputs.limits().storeBytes();
    }

    @Override
    public void init(ProcessorContext<String, byte[]> context) {
        super.init(context);
        store = new OpenFrameStore(context);
        held = new HeldFrames(context, now());
        quota.join(store);
        sweepRegularly(catalogView, store::isEmpty, expiry -> store.sweep(expiry, within(TURN)));
        ticks = null;
        wake();
    }

    @Override
    public void close() {
        quota.leave(store);
    }

    @Override
    public void handle(Record<String, byte[]> record) {
        SpecificRecord sent = SingleObject.decode(record.value());
        if (sent instanceof QueuedRecord frame) {
            hold(record, frame);
        } else if (sent instanceof CheckedReading reading) {
            try {
                catalogView
                        .defined(reading.getStream())
                        .filter(stream -> stream.incarnation().equals(reading.getIncarnation()))
                        .ifPresent(stream -> add(stream, reading));
            } catch (BadRecordException e) {
                throw e.inStream(reading.getStream());
            }
        } else {
            flush(SingleObject.decode(record.value(), Flush.class).getStream());
        }
        wake();
    }

    /** One that the changelog would not take goes on at once. */
    private void hold(Record<String, byte[]> record, QueuedRecord frame) {
        if (record.value().length > storeBytes) {
            emit(
                    Topic.SPECTRA,
                    record.key(),
                    SingleObject.decode(frame.getValue().array()));
        } else {
            held.add(source(record).offset(), frame, now());
        }
    }

    private void add(CatalogStream stream, CheckedReading reading) {
        int index = new ValueOrder(stream.name(), stream.signalStream().layout())
                .index(reading.getElement(), reading.getChannel());

        OpenFrames openFrames = store.openFrames(stream, reading.getSeries(), () -> {
            quota.checkRoomIn(stream);
            return ReadingGrid.startingAt(reading.getTime());
        });
        long slot = openFrames.place(stream.definition(), reading.getTime());
        PartialFrame partial = openFrames.partial(stream, slot).orElseGet(() -> {
            openFrames.checkNotDropped(stream.definition(), slot);
            // The grace of events begins when their period is over.
            Instant since = ReadingSettings.periods(stream.definition())
                    .map(clock -> clock.end(reading.getTime()))
                    .filter(now()::isBefore)
                    .orElse(now());
            return PartialFrame.empty(stream.signalStream(), reading.getTime(), since);
        });
        int heard = partial.heard();
        partial.add(
                stream.definition(),
                index,
                reading,
                context().recordMetadata().orElseThrow().offset());
        // A sensor that repeats itself must not keep the frame open.
        if (stream.definition().readings().followsPeriod() && partial.heard() > heard) {
            partial.waitFrom(openFrames.graceBegins(stream.definition(), slot, partial, now()));
        }
        openFrames.put(slot, partial);
        if (partial.isComplete() && !partial.wasClosed()) {
            closeDue(stream, openFrames, opened -> false, within(TURN));
        }
    }

    /** A live series' newest frame may be in the middle of arriving, so it stays. */
    private void flush(String name) {
        BooleanSupplier inTime = within(FLUSH_TURN);
        release(stream -> stream.equals(name) ? Instant.MAX : Instant.MIN, inTime);
        for (OpenFrames openFrames : store.waiting()) {
            current(name, openFrames.key().incarnation()).ifPresent(stream -> {
                openFrames.release(slot -> openFrames
                        .partial(stream, slot)
                        .filter(PartialFrame::isBackfill)
                        .isPresent());
                closeDue(stream, openFrames, opened -> false, inTime);
            });
        }
    }

    private void wake() {
        if (ticks == null) {
            ticks = context().schedule(TICK, PunctuationType.WALL_CLOCK_TIME, time -> tick());
        }
    }

    private void tick() {
        BooleanSupplier inTime = within(TURN);
        release(
                name -> catalogView.stream(name)
                        .map(stream -> backlog.readThrough(stream, Topic.FRAMES))
                        .orElse(Instant.MAX),
                inTime);
        List<OpenFrames> waiting = store.waiting();
        for (OpenFrames openFrames : waiting) {
            current(openFrames.key().stream(), openFrames.key().incarnation())
                    .ifPresentOrElse(
                            stream -> closeDue(
                                    stream,
                                    openFrames,
                                    opened -> isOver(
                                            stream,
                                            opened.plus(stream.definition()
                                                    .readings()
                                                    .patience())),
                                    inTime),
                            openFrames::abandon);
        }
        if (waiting.isEmpty() && held.isEmpty()) {
            Objects.requireNonNull(ticks).cancel();
            ticks = null;
        }
    }

    private void release(Function<String, Instant> readThrough, BooleanSupplier inTime) {
        held.release(
                readThrough,
                inTime,
                (key, spectrum) -> attempt(
                        new Source(topic, context().taskId().partition(), -1, null),
                        () -> emit(Topic.SPECTRA, key, spectrum)));
    }

    private boolean isOver(CatalogStream stream, Instant deadline) {
        return !now().isBefore(deadline)
                && !backlog.readThrough(stream, Topic.READINGS).isBefore(deadline);
    }

    private void closeDue(
            CatalogStream stream, OpenFrames openFrames, Predicate<Instant> hasWaited, BooleanSupplier inTime) {
        for (long slot : openFrames.due(hasWaited)) {
            if (!inTime.getAsBoolean()) {
                return;
            }
            openFrames.close(
                    stream,
                    slot,
                    now(),
                    partial -> attempt(
                            new Source(topic, context().taskId().partition(), partial.offset(), null),
                            () -> publish(stream, openFrames.key().series(), partial)));
        }
    }

    private void publish(CatalogStream stream, String series, PartialFrame partial) {
        Projection projection =
                new Projection(stream, series, partial.time(), new Course.Arrival(!partial.isBackfill(), false));
        try {
            emit(
                    Topic.SPECTRA,
                    stream.key(series),
                    projection.of(partial.values(), partial.updates(), partial.counts()));
        } catch (BadRecordException e) {
            throw e.inStream(stream.name());
        }
    }

    private Optional<CatalogStream> current(String name, String incarnation) {
        return catalogView.stream(name).filter(stream -> stream.incarnation().equals(incarnation));
    }

    private static BooleanSupplier within(Duration turn) {
        long end = System.nanoTime() + turn.toNanos();
        return () -> System.nanoTime() - end < 0;
    }
}
