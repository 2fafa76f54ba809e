package tfm.streamapp.serve;

import java.util.function.BiConsumer;
import org.apache.avro.specific.SpecificRecord;
import tfm.catalog.client.Topic;

/** What one task makes of each live frame of a stream that has the task. */
interface TaskHandler {
    /** The records are written under the key of the frame's series. */
    void handle(PlacedFrame frame, BiConsumer<Topic, SpecificRecord> output);
}
