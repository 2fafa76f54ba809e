package tfm.catalog;

/** One creation of a stream. Its models, pins and outcomes are stored under it, and can be listed without loading the stream. */
public interface Incarnation {
    String incarnation();

    /** Names one of its series in the stream-app's stores. */
    default String seriesKey(String series) {
        return incarnation() + "/" + series;
    }
}
