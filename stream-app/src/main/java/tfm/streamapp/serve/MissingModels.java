package tfm.streamapp.serve;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tfm.catalog.CatalogStream;
import tfm.core.definition.Task;

/** A live frame that finds no model is no error, but its producer may wonder. This tells the log once for each stream and task. */
final class MissingModels {
    private static final Logger LOG = LoggerFactory.getLogger(MissingModels.class);

    private final Set<List<Object>> told = new HashSet<>();

    void note(CatalogStream stream, Task task) {
        if (told.add(List.of(stream.incarnation(), task))) {
            LOG.info(
                    "{}: until a model is fitted to {}, live frames are only learned from",
                    stream.name(),
                    task.label());
        }
    }
}
