package tfm.streamapp.stage;

import java.util.Map;
import tfm.catalog.client.Topic;

/**
 * Past these, a record is rejected.
 *
 * @param values in a frame
 * @param series of a stream, on this instance
 * @param samples in a request
 * @param valueBytes what each topic takes
 * @param storeBytes what every changelog takes
 */
public record Limits(int values, int series, int samples, Map<Topic, Integer> valueBytes, int storeBytes) {
    /** With changelogs as we create them. */
    public Limits(int values, int series, int samples, Map<Topic, Integer> valueBytes) {
        this(values, series, samples, valueBytes, Topic.MAX_RECORD_BYTES);
    }
}
