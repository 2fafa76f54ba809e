package tfm.core.history;

import java.util.HashMap;
import java.util.Map;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Another history with each frame changed when it is first read. It is for one thread. */
public final class MappedHistory implements History {
    private final History history;
    private final Change change;
    private final LongPredicate showsCovariates;
    private final Map<Long, float[]> changed = new HashMap<>();

    /** What becomes of a frame. */
    public interface Change {
        /** Null drops it. The frame itself must stay as it is. */
        float @Nullable [] apply(long slot, float[] frame);
    }

    public MappedHistory(History history, Change change) {
        this(history, change, history::showsCovariates);
    }

    /** With the covariates of only some slots. */
    public MappedHistory(History history, Change change, LongPredicate showsCovariates) {
        this.showsCovariates = showsCovariates;
        this.history = history;
        this.change = change;
    }

    @Override
    public TimeGrid grid() {
        return history.grid();
    }

    @Override
    public float @Nullable [] frame(long slot) {
        return changed.computeIfAbsent(slot, key -> {
            float[] frame = history.frame(slot);
            return frame == null ? null : change.apply(slot, frame);
        });
    }

    @Override
    public Covariates covariates() {
        return history.covariates();
    }

    @Override
    public Map<Long, float[]> memo(Object key) {
        return history.memo(key);
    }

    @Override
    public boolean showsCovariates(long slot) {
        return showsCovariates.test(slot);
    }
}
