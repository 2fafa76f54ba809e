package tfm.streamapp.recent;

import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import tfm.avro.Alert;
import tfm.wire.output.Published;

/** The alerts of all streams that have fired and not cleared, as far back as their topic goes. */
final class FiringAlerts {
    private final TailReader log;
    private final Published published;
    private final String topic;
    private final Map<TopicPartition, Long> offsets = new HashMap<>();

    /** By stream, series and question. */
    private final Map<List<String>, Fired> firing = new LinkedHashMap<>();

    private record Fired(Alert alert, Instant written) {}

    FiringAlerts(TailReader log, Published published, String topic) {
        this.log = log;
        this.published = published;
        this.topic = topic;
    }

    /** @param since when the stream was made, since an earlier one of its name may have left some */
    List<Alert> of(String stream, Instant since) {
        log.follow(
                topic,
                offsets,
                record -> published
                        .read(record.value(), Alert.class)
                        .ifPresent(alert -> firing.compute(
                                List.of(alert.getStream(), alert.getSeries(), alert.getQuestion()),
                                (key, old) -> alert.getFiring()
                                        ? new Fired(alert, Instant.ofEpochMilli(record.timestamp()))
                                        : null)));
        return firing.values().stream()
                .filter(one -> one.alert.getStream().equals(stream) && !one.written.isBefore(since))
                .map(Fired::alert)
                .toList();
    }
}
