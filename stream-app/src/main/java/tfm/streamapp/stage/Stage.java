package tfm.streamapp.stage;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tfm.avro.Rejection;
import tfm.catalog.client.Topic;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.Envelope;
import tfm.wire.codec.Reason;

/** A processor whose every input ends in its output or in a rejection, in the same transaction. */
public abstract class Stage extends ContextualProcessor<String, byte[], String, byte[]> {
    /** The header of an empty record that stands for one which could not be read. */
    public static final String EXPANDS = "tfm.expands";

    private static final Logger LOG = LoggerFactory.getLogger(Stage.class);
    private static final Duration SWEEP_INTERVAL = Duration.ofSeconds(30);
    private static final int LONGEST_TEXT = 500;

    /** JSON can write one byte of a payload as six. */
    private static final int PAYLOAD_GROWTH = 8;

    private final Outputs outputs;
    private final Map<Topic, String> sinks = new EnumMap<>(Topic.class);
    private long inputTime;

    /** An input record and where it lies. */
    public record Source(String topic, int partition, long offset, byte @Nullable [] value) {}

    public Stage(Outputs outputs) {
        this.outputs = outputs;
    }

    /** The name of a stage's sink. */
    public static String sink(String stage, Topic output) {
        return stage + "-to-" + output.suffix();
    }

    /** With its name in the topology, by which it finds its sinks. */
    public final Stage named(String processor) {
        EnumSet.allOf(Topic.class).forEach(topic -> sinks.put(topic, sink(processor, topic)));
        return this;
    }

    /** By the wall clock. */
    public final Instant now() {
        return Instant.ofEpochMilli(context().currentSystemTimeMs());
    }

    /** Throws {@link BadRecordException} to reject the record. */
    public abstract void handle(Record<String, byte[]> record);

    /** Whether its records were meant for us. Those of another topic may hold anything, so no rejection copies them. */
    protected boolean readsOwnTopic() {
        return true;
    }

    @Override
    public final void process(Record<String, byte[]> record) {
        inputTime = record.timestamp();
        attempt(source(record), () -> {
            if (record.value() == null && record.headers().lastHeader(EXPANDS) != null) {
                throw new BadRecordException(
                        Reason.TOO_LARGE,
                        "the record, or one before it in its compressed batch, expands past the heap, so it was not read");
            }
            handle(record);
        });
    }

    /** Of the record that is being processed. */
    public final Source source(Record<String, byte[]> record) {
        RecordMetadata place = context().recordMetadata().orElseThrow();
        return new Source(place.topic(), place.partition(), place.offset(), record.value());
    }

    /** As {@link #attempt}, for a record that had to wait. Its latency counts from its own timestamp. */
    public final void resume(Source source, long timestamp, Runnable work) {
        long current = inputTime;
        inputTime = timestamp;
        attempt(source, work);
        inputTime = current;
    }

    /** Of any record. */
    public static Envelope envelope(String topic, Headers headers) {
        Header header = headers.lastHeader(Envelope.HEADER);
        return Envelope.of(topic, header == null ? null : header.value());
    }

    /** Of the record that is being processed. */
    public final Envelope envelope(Record<String, byte[]> record) {
        return envelope(source(record).topic(), record.headers());
    }

    /** Does work on behalf of a record, and rejects the record if that fails. */
    public final void attempt(Source source, Runnable work) {
        try {
            work.run();
        } catch (BadRecordException e) {
            reject(source, e);
        } catch (KafkaException e) {
            // Not the record's fault: Streams aborts the transaction and tries again.
            throw e;
        } catch (RuntimeException e) {
            LOG.error("A record could not be processed", e);
            reject(source, new BadRecordException(Reason.INTERNAL_ERROR, e.toString()));
        }
    }

    /** Event time stays in the value: under a record timestamp of 2016, retention would delete a replay on arrival. Null is a tombstone. */
    public final void emit(Topic topic, @Nullable String key, @Nullable SpecificRecord value) {
        ProcessorContext<String, byte[]> context = context();
        context.forward(
                new Record<>(key, value == null ? null : outputs.encode(topic, value), context.currentSystemTimeMs()),
                sinks.get(topic));
        outputs.meters().observe(value, Duration.ofMillis(Math.max(0, System.currentTimeMillis() - inputTime)));
    }

    private void reject(Source source, BadRecordException cause) {
        byte[] value = Objects.requireNonNullElse(source.value(), new byte[0]);
        int kept = readsOwnTopic() ? Math.min(value.length, outputs.maxBytes(Topic.REJECTED) / PAYLOAD_GROWTH) : 0;
        String stream = cause.stream() == null ? null : shortened(cause.stream());
        emit(
                Topic.REJECTED,
                stream,
                Rejection.newBuilder()
                        .setTopic(source.topic())
                        .setPartition(source.partition())
                        .setOffset(source.offset())
                        .setStream(stream)
                        .setRequest(cause.request() == null ? null : shortened(cause.request()))
                        .setReason(cause.reason().code())
                        .setMessage(shortened(String.valueOf(cause.getMessage())))
                        .setPayload(ByteBuffer.wrap(value, 0, kept))
                        .setTruncated(kept < value.length)
                        .build());
    }

    /** The round trip replaces half a surrogate pair, which no encoder could write. */
    private static String shortened(String text) {
        return new String(
                (text.length() <= LONGEST_TEXT ? text : text.substring(0, LONGEST_TEXT) + "...").getBytes(UTF_8),
                UTF_8);
    }

    /** Has a store swept now and then. For one without series the catalog is not asked. */
    public final void sweepRegularly(CatalogView catalogView, BooleanSupplier isEmpty, Consumer<Expiry> sweep) {
        Instant started = now();
        context()
                .schedule(
                        SWEEP_INTERVAL,
                        PunctuationType.WALL_CLOCK_TIME,
                        time -> sweep.accept(new Expiry(
                                isEmpty.getAsBoolean() ? Map.of() : catalogView.lifetimes(),
                                now(),
                                Duration.between(started, now()))));
    }
}
