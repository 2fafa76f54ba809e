package tfm.streamapp.topology;

import java.util.Optional;
import java.util.Set;
import tfm.catalog.CatalogStream;
import tfm.core.model.Model;

/** What the topology asks of the catalog. */
public interface Directory {
    Optional<CatalogStream> stream(String name);

    /** Empty while the baseline serves. */
    Optional<Model> serving(CatalogStream stream);

    /** Those of all streams that are defined at this moment. */
    Set<String> incarnations();
}
