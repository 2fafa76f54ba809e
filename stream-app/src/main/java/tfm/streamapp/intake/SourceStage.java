package tfm.streamapp.intake;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import tfm.catalog.CatalogStream;
import tfm.core.definition.SourceSettings;
import tfm.core.domain.Layout;
import tfm.streamapp.stage.CatalogView;
import tfm.streamapp.stage.Meters;
import tfm.streamapp.stage.Outputs;
import tfm.streamapp.stage.Stage;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.Reason;
import tfm.wire.input.Incoming;
import tfm.wire.input.Inputs;
import tfm.wire.input.SourceItem;
import tfm.wire.input.SourceMapping;

/** Reads the topic of a stream's {@code source}. One wrong item of a batch costs none of the others. */
public final class SourceStage extends Stage {
    /** A batch must fit one transaction. */
    private static final int MOST_ITEMS = 10_000;

    private static final int MOST_VALUES = 1_000_000;

    private final String incarnation;
    private final SourceMapping mapping;
    private final CatalogView catalogView;
    private final Inputs inputs;
    private final Meters meters;

    public SourceStage(
            CatalogStream owner, SourceSettings source, CatalogView catalogView, Inputs inputs, Outputs outputs) {
        super(outputs);
        incarnation = owner.incarnation();
        mapping = new SourceMapping(
                owner.name(), source.paths(), source.timeUnit().duration());
        this.catalogView = catalogView;
        this.inputs = inputs;
        meters = outputs.meters();
    }

    @Override
    public void handle(Record<String, byte[]> record) {
        try {
            JsonNode tree =
                    record.value() == null ? null : inputs.in(envelope(record)).foreign(record.value());
            if (tree == null || SourceMapping.isDelete(tree)) {
                meters.skipDelete(mapping.stream());
            } else {
                takeAll(mapping.items(tree, record.key()), record);
            }
        } catch (BadRecordException e) {
            throw e.inStream(mapping.stream());
        }
    }

    @Override
    protected boolean readsOwnTopic() {
        return false;
    }

    private void takeAll(List<SourceItem> items, Record<String, byte[]> record) {
        CatalogStream stream = catalogView.require(mapping.stream());
        if (!stream.incarnation().equals(incarnation)) {
            throw Intake.tooEarly(stream.name());
        }
        int each = mapping.paths().containsKey("values") ? stream.signalStream().values() : 1;
        int most = Math.min(MOST_ITEMS, MOST_VALUES / each);
        if (items.size() > most) {
            throw new BadRecordException(
                    Reason.TOO_LARGE, "the batch has " + items.size() + " items, but the limit is " + most);
        }
        BadRecordException first = null;
        int wrong = 0;
        for (SourceItem item : items) {
            try {
                take(stream, item, record);
            } catch (BadRecordException e) {
                first = wrong++ == 0 ? e : first;
            }
        }
        if (first != null) {
            throw items.size() == 1
                    ? first
                    : new BadRecordException(
                            first.reason(),
                            "%d of the batch's %d items were left out, and the others taken; in the first, %s"
                                    .formatted(wrong, items.size(), first.getMessage()));
        }
    }

    private void take(CatalogStream stream, SourceItem item, Record<String, byte[]> record) {
        Layout layout = stream.signalStream().layout();
        Incoming sent = item.read(id -> layout.indexOf(id) >= 0, inputs.mostValues());
        try {
            Instant time = IntakeStage.time(sent, stream.definition(), record.timestamp(), now());
            Source place = source(record);
            boolean past =
                    stream.isSourcesPast(place.partition(), place.offset(), Instant.ofEpochMilli(record.timestamp()));
            new Intake(this, stream, layout, record)
                    .take(sent, time, past || isOld(stream.definition().source(), time));
        } catch (BadRecordException e) {
            throw item.blame(e);
        }
    }

    /** A user's own records have no field to say that they are backfill. */
    private boolean isOld(@Nullable SourceSettings source, Instant time) {
        Duration age = source == null ? null : source.backfillAfter();
        return age != null && time.plus(age).isBefore(now());
    }
}
