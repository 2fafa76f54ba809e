package tfm.catalog;

import java.util.List;
import tfm.avro.RefitOutcome;
import tfm.core.definition.Task;

/** The keys of the catalog topic. All but a stream's own lie under its incarnation, so they end with it. */
final class CatalogKeys {
    static final String STREAMS = "stream/";
    static final String CHUNKS = "chunk/";

    /** Its value is the version as decimal text, which every release can read. */
    static final String FORMAT = "format";

    /** The starts of the keys that go on with an incarnation. */
    static final List<String> OF_INCARNATIONS =
            List.of("pin/", "sketch/", "fit/", "model/", "refit/", "replay/", CHUNKS);

    private CatalogKeys() {}

    static String stream(String name) {
        return STREAMS + name;
    }

    /** With an empty hash, this and the next two give the prefix of all such keys. */
    static String chunk(String incarnation, String hash) {
        return CHUNKS + incarnation + "/" + hash;
    }

    static String model(String incarnation, String id) {
        return "model/" + incarnation + "/" + id;
    }

    static String outcome(String incarnation, String id) {
        return "refit/" + incarnation + "/" + id;
    }

    static String outcome(RefitOutcome outcome) {
        return outcome(outcome.getIncarnation(), outcome.getId() + "/" + outcome.getTask());
    }

    static String pin(String incarnation, Task task) {
        return "pin/" + incarnation + "/" + task.label();
    }

    static String attempt(String incarnation, Task task) {
        return "fit/" + incarnation + "/" + task.label();
    }

    static String sketch(String incarnation, String layout) {
        return "sketch/" + incarnation + "/" + layout;
    }

    static String replay(Incarnation stream, String series) {
        return "replay/" + stream.seriesKey(series);
    }
}
