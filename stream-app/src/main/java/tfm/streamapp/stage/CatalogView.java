package tfm.streamapp.stage;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import tfm.catalog.CatalogStream;
import tfm.catalog.StreamState;
import tfm.core.definition.Task;
import tfm.core.history.Covariates;
import tfm.core.model.Model;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.Reason;

/** What the topology asks of the catalog. */
public interface CatalogView {
    /** Empty if no stream of this name is defined. */
    Optional<StreamState> state(String name);

    /** Empty also if it cannot be loaded. */
    default Optional<CatalogStream> stream(String name) {
        return state(name).flatMap(StreamState::loaded);
    }

    /** Empty if it is not defined. Rejects the record that is being processed if it cannot be loaded. */
    default Optional<CatalogStream> defined(String name) {
        return state(name)
                .map(state -> state.orElseThrow(name, cause -> new BadRecordException(Reason.DAMAGED_STREAM, cause)));
    }

    /** Rejects the record that is being processed if there is no such stream, or it cannot be loaded. */
    default CatalogStream require(String name) {
        return defined(name)
                .orElseThrow(() -> new BadRecordException(
                        Reason.UNKNOWN_STREAM,
                        "no stream '" + name + "' is defined; 'tfm status' lists those that are"));
    }

    /** Empty until the task's first fit. */
    Optional<Model> serving(CatalogStream stream, Task task);

    /** With all that was sent before the record that is being processed. */
    Covariates covariates(CatalogStream stream, String series);

    /** For how long each stream that is defined at this moment keeps a silent series, by its incarnation. */
    Map<String, Duration> lifetimes();

    /** Empty if that stream was deleted or replaced. */
    Optional<String> nameOf(String incarnation);
}
