package tfm.catalog;

import java.util.Optional;
import java.util.function.Function;

/** What came of loading a stream that is defined. */
public sealed interface StreamState {
    /** Empty if it is damaged. */
    default Optional<CatalogStream> loaded() {
        return this instanceof Ready ready ? Optional.of(ready.stream) : Optional.empty();
    }

    /** The stream of this name, or the caller's kind of exception with the reason why it cannot be loaded. */
    default CatalogStream orElseThrow(String name, Function<String, RuntimeException> failure) {
        return loaded().orElseThrow(
                        () -> failure.apply("stream " + name + " cannot be loaded: " + ((Damaged) this).cause));
    }

    /** It is whole. */
    record Ready(CatalogStream stream) implements StreamState {}

    /** Its definition or its domain cannot be read. Its history and models are still stored. */
    record Damaged(String cause) implements StreamState {}
}
