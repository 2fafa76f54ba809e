package tfm.wire.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;
import tfm.avro.Alert;
import tfm.avro.AlertLog;
import tfm.avro.Answer;
import tfm.avro.CheckedReading;
import tfm.avro.Chunk;
import tfm.avro.CourseState;
import tfm.avro.Covariates;
import tfm.avro.Draft;
import tfm.avro.FitAttempt;
import tfm.avro.Flush;
import tfm.avro.Forecast;
import tfm.avro.ForecastRow;
import tfm.avro.Frame;
import tfm.avro.GridState;
import tfm.avro.Layout;
import tfm.avro.Match;
import tfm.avro.ModelEntry;
import tfm.avro.OutputMark;
import tfm.avro.PendingForecast;
import tfm.avro.Pin;
import tfm.avro.QueuedRecord;
import tfm.avro.Reading;
import tfm.avro.RefitOutcome;
import tfm.avro.RefitRequest;
import tfm.avro.Rejection;
import tfm.avro.ReplayMark;
import tfm.avro.Request;
import tfm.avro.Sample;
import tfm.avro.Score;
import tfm.avro.SeriesState;
import tfm.avro.Sketch;
import tfm.avro.Spectrum;
import tfm.avro.StoredFrame;
import tfm.avro.StreamEntry;
import tfm.avro.Tally;

/** Avro's single-object encoding: the bytes C3 01, the schema's 8-byte fingerprint, and the datum. */
public final class SingleObject {
    private static final int HEADER = 10;

    private static final short MARKER = (short) 0x01C3;

    /** The default limit on the items of one array: far above any real record, and far below a heap. */
    private static final int MOST_ITEMS = 4_000_000;

    private static final Map<Long, Codec> BY_FINGERPRINT = new HashMap<>();
    private static final Map<String, Codec> BY_NAME = new HashMap<>();

    private record Codec(Schema schema, long fingerprint, DatumReader<SpecificRecord> reader, BulkFloatWriter writer) {}

    static {
        for (SpecificRecordBase empty : List.of(
                new Frame(),
                new Reading(),
                new CheckedReading(),
                new Flush(),
                new ForecastRow(),
                new Spectrum(),
                new Forecast(),
                new Score(),
                new Covariates(),
                new Answer(),
                new Alert(),
                new Request(),
                new Sample(),
                new Match(),
                new Layout(),
                new Rejection(),
                new Chunk(),
                new Pin(),
                new Sketch(),
                new FitAttempt(),
                new StreamEntry(),
                new ModelEntry(),
                new RefitOutcome(),
                new RefitRequest(),
                new ReplayMark(),
                new Tally(),
                new SeriesState(),
                new StoredFrame(),
                new PendingForecast(),
                new AlertLog(),
                new QueuedRecord(),
                new GridState(),
                new Draft(),
                new CourseState(),
                new OutputMark())) {
            Schema schema = empty.getSchema();
            Codec codec = new Codec(
                    schema,
                    SchemaNormalization.parsingFingerprint64(schema),
                    new BulkFloatReader(schema, empty.getSpecificData()),
                    new BulkFloatWriter(schema, empty.getSpecificData()));
            BY_NAME.put(schema.getName(), codec);
            BY_FINGERPRINT.put(codec.fingerprint, codec);
            BY_FINGERPRINT.put(pythonFingerprint(schema), codec);
        }
    }

    /** Loaded at the first fingerprint that is not of today's schemas. */
    private static final class Earlier {
        static final Map<Long, Codec> CODECS = new HashMap<>();

        static {
            for (Schema schema : ReleasedSchemas.all()) {
                Codec codec = resolving(schema);
                CODECS.put(codec.fingerprint, codec);
                CODECS.put(pythonFingerprint(schema), codec);
            }
        }
    }

    private SingleObject() {}

    public static boolean recognizes(byte[] bytes) {
        return bytes.length >= Short.BYTES && header(bytes).getShort() == MARKER;
    }

    public static byte[] encode(SpecificRecord record) {
        return encode(
                header(new byte[HEADER])
                        .putShort(MARKER)
                        .putLong(codec(record).fingerprint)
                        .array(),
                record);
    }

    /** The datum after any header. */
    static byte[] encode(byte[] header, SpecificRecord record) {
        return codec(record).writer.encode(header, record);
    }

    /** A record of any of our schemas. */
    public static SpecificRecord decode(byte @Nullable [] bytes) {
        return decode(bytes, SpecificRecord.class);
    }

    public static <R> R decode(byte @Nullable [] bytes, Class<R> type) {
        return decode(bytes, type, MOST_ITEMS);
    }

    public static <R> R decode(byte @Nullable [] bytes, Class<R> type, int mostItems) {
        if (bytes == null || !recognizes(bytes) || bytes.length < HEADER) {
            throw new BadRecordException(Reason.MALFORMED, "the value has no Avro single-object header");
        }
        Codec codec = find(header(bytes).getLong(Short.BYTES));
        if (codec == null) {
            throw new BadRecordException(
                    Reason.UNKNOWN_SCHEMA,
                    "no known schema has the fingerprint " + HexFormat.of().formatHex(bytes, Short.BYTES, HEADER)
                            + "; write with the published .avsc file");
        }
        SpecificRecord record = read(codec, bytes, HEADER, mostItems);
        if (!type.isInstance(record)) {
            throw new BadRecordException(
                    Reason.UNKNOWN_SCHEMA,
                    "expected a " + type.getSimpleName() + ", but the value is a " + codec.schema.getName());
        }
        return type.cast(record);
    }

    /** The datum after another header. Empty if its schema is not one of ours. */
    static Optional<SpecificRecord> decode(Schema writer, byte[] bytes, int from) {
        return Optional.ofNullable(find(SchemaNormalization.parsingFingerprint64(writer)))
                .map(codec -> read(codec, bytes, from, MOST_ITEMS));
    }

    /** The datum after any header, which was written with this form of one of our schemas. */
    public static SpecificRecord decodeAs(Schema writer, byte[] bytes, int from) {
        return read(resolving(writer), bytes, from, MOST_ITEMS);
    }

    private static @Nullable Codec find(long fingerprint) {
        Codec current = BY_FINGERPRINT.get(fingerprint);
        return current != null ? current : Earlier.CODECS.get(fingerprint);
    }

    private static Codec resolving(Schema writer) {
        Codec today = Objects.requireNonNull(BY_NAME.get(writer.getName()));
        return writer.equals(today.schema)
                ? today
                : new Codec(
                        writer,
                        SchemaNormalization.parsingFingerprint64(writer),
                        new SpecificDatumReader<>(writer, today.schema, SpecificData.getForSchema(today.schema)),
                        today.writer);
    }

    private static SpecificRecord read(Codec codec, byte[] bytes, int from, int mostItems) {
        Supplier<BinaryDecoder> datum =
                () -> DecoderFactory.get().binaryDecoder(bytes, from, bytes.length - from, null);
        return LengthCheck.guard(codec.schema, () -> {
            new LengthCheck(datum.get(), mostItems).run(codec.schema);
            return codec.reader.read(null, datum.get());
        });
    }

    private static Codec codec(SpecificRecord record) {
        return Objects.requireNonNull(BY_NAME.get(record.getSchema().getName()));
    }

    private static ByteBuffer header(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Python's Avro 1.11 leaves a timestamp in the canonical form as {"type":"long"}, so its fingerprint differs. */
    private static long pythonFingerprint(Schema schema) {
        String form = SchemaNormalization.toParsingForm(schema);
        for (Schema.Field field : schema.getFields()) {
            if (field.schema().toString().contains("timestamp-millis")) {
                form = form.replaceFirst("(\"name\":\"" + field.name() + "\".*?)\"long\"", "$1{\"type\":\"long\"}");
            }
        }
        return SchemaNormalization.fingerprint64(form.getBytes(UTF_8));
    }
}
