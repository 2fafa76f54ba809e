package tfm.streamapp.runtime;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import tfm.avro.StreamEntry;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogStream;
import tfm.catalog.StreamState;
import tfm.catalog.covariates.CovariateLog;
import tfm.core.definition.Task;
import tfm.core.history.Covariates;
import tfm.core.model.Model;
import tfm.streamapp.stage.CatalogView;

/**
 * The catalog and the covariates, never older than the record in hand. A poll with new records marks it stale and the next lookup reads it to its end,
 * so a frame sent right after {@code define} or {@code refit --wait} meets the new state, for at most one round trip a poll.
 */
public final class FreshCatalog implements CatalogView {
    private final Catalog catalog;
    private final AtomicLong polls = new AtomicLong();
    private final CovariateLog covariates;
    private long pollsAtLastLook;
    private volatile long pollsAtLastCovariates;

    public FreshCatalog(Catalog catalog, CovariateLog covariates) {
        this.catalog = catalog;
        this.covariates = covariates;
    }

    public void markStale() {
        polls.incrementAndGet();
    }

    @Override
    public Optional<StreamState> state(String name) {
        catchUpIfStale();
        return catalog.state(name);
    }

    @Override
    public Optional<Model> serving(CatalogStream stream, Task task) {
        return catalog.serving(stream, task);
    }

    @Override
    public Covariates covariates(CatalogStream stream, String series) {
        if (stream.definition().covariates().isEmpty()) {
            return Covariates.NONE;
        }
        long now = polls.get();
        if (now != pollsAtLastCovariates) {
            covariates.catchUp();
            pollsAtLastCovariates = now;
        }
        return covariates.of(stream, series);
    }

    @Override
    public Map<String, Duration> lifetimes() {
        catalog.catchUp();
        return catalog.lifetimes();
    }

    @Override
    public Optional<String> nameOf(String incarnation) {
        catchUpIfStale();
        return catalog.snapshot().entries().stream()
                .filter(entry -> entry.getIncarnation().equals(incarnation))
                .map(StreamEntry::getStream)
                .findAny();
    }

    private synchronized void catchUpIfStale() {
        long now = polls.get();
        if (now != pollsAtLastLook) {
            catalog.catchUp();
            pollsAtLastLook = now;
        }
    }
}
