package tfm.streamapp.stage;

import java.util.HashMap;
import java.util.Map;
import tfm.avro.Tally;
import tfm.catalog.client.Topic;
import tfm.catalog.report.Tallied;

/** One task's counts for {@code tfm status}. They follow from its stores, and each change is written in the same transaction. */
public final class Tallies {
    private final Stage stage;
    private final int partition;
    private final Map<String, Long> counts = new HashMap<>();

    public Tallies(Stage stage, int partition) {
        this.stage = stage;
        this.partition = partition;
    }

    /** For what the stores held when the task began. */
    public void restore(Tallied kind, String owner, long count) {
        counts.merge(key(kind, owner), count, Long::sum);
    }

    public void add(Tallied kind, String owner, long change) {
        if (change != 0) {
            String key = key(kind, owner);
            long count = counts.merge(key, change, Long::sum);
            counts.remove(key, 0L);
            stage.emit(Topic.TALLIES, key, count == 0 ? null : new Tally(kind.metric(), owner, count));
        }
    }

    private String key(Tallied kind, String owner) {
        return kind.metric() + "/" + owner + "/" + partition;
    }
}
