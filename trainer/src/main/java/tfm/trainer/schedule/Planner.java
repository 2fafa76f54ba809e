package tfm.trainer.schedule;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Says which fits to start. It does nothing itself, and knows only what it is given. */
public final class Planner {
    private final RefitSchedule schedule;

    /**
     * A task that no request waits for.
     *
     * @param kind of its next fit
     * @param hasRival asked only for a fit that is due, since the answer may load a model
     */
    public record Candidate(StreamTask streamTask, FitHistory history, Job.Kind kind, BooleanSupplier hasRival) {}

    public Planner(RefitSchedule schedule) {
        this.schedule = schedule;
    }

    /**
     * A stream without a useful model gets the cores first, so a scheduled whole fit waits for any linear fit that runs or is coming. A request does not.
     *
     * @param requested the first request that has its frames, asked for only if it could start
     */
    public List<Job> next(List<Job> running, List<Candidate> candidates, Supplier<Optional<Job>> requested) {
        List<Job> jobs = new ArrayList<>();
        if (running.stream().noneMatch(Job::isLinear)) {
            scheduled(candidates, Job.Kind.LINEAR).ifPresent(jobs::add);
        }
        if (running.stream().allMatch(Job::isLinear)) {
            boolean waits = !running.isEmpty()
                    || candidates.stream()
                            .anyMatch(one ->
                                    one.kind == Job.Kind.LINEAR && schedule.isComing(one.streamTask, one.history));
            requested
                    .get()
                    .or(() -> waits ? Optional.empty() : scheduled(candidates, Job.Kind.WHOLE))
                    .ifPresent(jobs::add);
        }
        return jobs;
    }

    /** Whichever task had its turn longest ago goes first, so that one with a short interval starves no other. */
    private Optional<Job> scheduled(List<Candidate> candidates, Job.Kind kind) {
        return candidates.stream()
                .filter(one -> one.kind == kind)
                .sorted(Comparator.comparing((Candidate one) -> one.history.lastTurn())
                        .thenComparing(one -> one.streamTask.task()))
                .flatMap(one -> schedule.due(one.streamTask, one.history).stream()
                        .map(cause -> new Job(
                                one.streamTask,
                                kind,
                                null,
                                RefitSchedule.budget(one.streamTask, !one.hasRival.getAsBoolean()),
                                cause)))
                .findFirst();
    }
}
