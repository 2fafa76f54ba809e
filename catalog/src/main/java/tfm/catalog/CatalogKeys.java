package tfm.catalog;

import tfm.avro.RefitOutcome;

/** The keys of the catalog topic. All but a stream's own lie under its incarnation, so they end with it. */
final class CatalogKeys {
    static final String STREAMS = "stream/";
    static final String CHUNKS = "chunk/";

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
}
