package tfm.streamapp.topology;

import java.util.Optional;
import java.util.Set;
import tfm.catalog.CatalogStream;
import tfm.core.definition.Task;
import tfm.core.model.Model;
import tfm.wire.BadRecordException;
import tfm.wire.Reason;

/** What the topology asks of the catalog. */
public interface Directory {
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

    /** Those of all streams that are defined at this moment. */
    Set<String> incarnations();
}
