package tfm.learning;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tfm.core.Hashes;
import tfm.core.definition.Task;
import tfm.core.history.ArrayHistory;
import tfm.core.model.Fingerprints;
import tfm.core.model.Model;
import tfm.core.model.SeenFrames;
import tfm.core.stream.SignalStream;

/**
 * What a fit goes on from. This is the one rule for that, for the trainer and for {@code tfm fit --from}.
 *
 * @param stream the one that was asked for, with the model's κ
 * @param model null if the fit starts anew
 */
record Continuation(SignalStream stream, @Nullable Model model) {
    /**
     * A model must be of the same task, network and flow. A generator or a matcher also needs the same domain. A forecaster needs only some element
     * in common, and the same values of the keys that it is bound to.
     */
    static Continuation of(@Nullable Model model, SignalStream stream, Task task) {
        boolean suits = model != null
                && model.task() == task
                && (task == Task.FORECAST
                        ? stream.sharesForecastsWith(model.stream())
                        : model.stream().signature(task).equals(stream.signature(task)));
        return Optional.ofNullable(suits ? model : null)
                .flatMap(earlier ->
                        stream.recipe(task).continuing(earlier.stream().recipe(task)))
                .map(recipe -> new Continuation(stream.with(task, recipe), model))
                .orElseGet(() -> new Continuation(stream, null));
    }

    /** A forecaster goes on only from weights that have not trained on the frames that are to validate it. */
    Continuation validatingOn(Split split) {
        boolean unseen = model != null
                && model.checkpoint()
                        .filter(checkpoint -> split.validation().stream()
                                .filter(origin -> !origin.time(0).isAfter(checkpoint.through()))
                                .map(origin -> (ArrayHistory) origin.history())
                                .distinct()
                                .noneMatch(series ->
                                        Fingerprints.mayKnow(model.seen().hashes(), series)))
                        .isPresent();
        return unseen ? this : new Continuation(stream, null);
    }

    /** What a model has seen that goes on from this, and is fitted to these frames. */
    SeenFrames seen(SeenFrames own) {
        return model == null ? own : own.after(model.seen());
    }

    /** A fit must not repeat the batches of the one before it. */
    long seed(long asked) {
        return model == null ? asked : Hashes.seed(List.of(asked, model.id()));
    }
}
