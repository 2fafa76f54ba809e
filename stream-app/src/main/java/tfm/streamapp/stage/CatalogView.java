package tfm.streamapp.stage;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import tfm.catalog.CatalogStream;
import tfm.core.definition.Task;
import tfm.core.model.Model;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.Reason;

/** What the topology asks of the catalog. */
public interface CatalogView {
    Optional<CatalogStream> stream(String name);

    /** Rejects the record in hand if there is no such stream. */
    default CatalogStream require(String name) {
        return stream(name)
                .orElseThrow(() -> new BadRecordException(
                        Reason.UNKNOWN_STREAM,
                        "no stream '" + name + "' is defined; 'tfm status' lists those that are"));
    }

    /** Empty until the task's first fit. */
    Optional<Model> serving(CatalogStream stream, Task task);

    /** For how long each stream that is defined at this moment keeps a silent series, by its incarnation. */
    Map<String, Duration> lifetimes();
}
