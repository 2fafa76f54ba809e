package tfm.catalog;

/** What came of loading a stream that is defined. */
public sealed interface StreamState {
    /** It is whole. */
    record Ready(CatalogStream stream) implements StreamState {}

    /** Its definition or its domain cannot be read. Its history and models are still stored. */
    record Damaged(String cause) implements StreamState {}
}
