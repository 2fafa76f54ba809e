package tfm.streamapp.intake;

import org.apache.kafka.streams.processor.api.Record;
import tfm.avro.StreamEntry;
import tfm.catalog.Catalog;
import tfm.catalog.client.Topic;
import tfm.core.domain.Layout;
import tfm.streamapp.stage.Outputs;
import tfm.streamapp.stage.Stage;
import tfm.wire.codec.SingleObject;

/** Announces each defined stream's layout, in the format of the service's other outputs. */
public final class LayoutStage extends Stage {
    public LayoutStage(Outputs outputs) {
        super(outputs);
    }

    /** A deleted stream's layouts stay, since its forecasts may still be read. */
    @Override
    public void handle(Record<String, byte[]> record) {
        if (Catalog.isStreamKey(record.key()) && record.value() != null) {
            StreamEntry entry = SingleObject.decode(record.value(), StreamEntry.class);
            String id = new Layout(entry.getElements(), entry.getChannels()).id();
            emit(
                    Topic.LAYOUTS,
                    entry.getStream() + "/" + id,
                    new tfm.avro.Layout(id, entry.getStream(), entry.getElements(), entry.getChannels()));
        }
    }
}
