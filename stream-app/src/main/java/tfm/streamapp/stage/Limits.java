package tfm.streamapp.stage;

import java.time.Duration;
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
 * @param slowFrame a live frame that takes so long has the next ones of its stream queued
 */
public record Limits(
        int values, int series, int samples, Map<Topic, Integer> valueBytes, int storeBytes, Duration slowFrame) {}
