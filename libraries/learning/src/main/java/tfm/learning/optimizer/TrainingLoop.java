package tfm.learning.optimizer;

import ai.djl.Device;
import ai.djl.engine.EngineException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import tfm.core.Progress;
import tfm.core.network.Parameters;
import tfm.learning.FitException;
import tfm.learning.djl.Torch;

/** The training loop, with early stopping. An interrupt cancels it. */
public record TrainingLoop(Device device, InstantSource clock) {
    private static final int CHECKS = 20;

    /** Training stops after so many checks in a row without a new best. */
    private static final int PATIENCE = 5;

    /** Against a time budget, training goes on between two checks for at least this many times the length of one. */
    private static final int WORK_PER_CHECK = 6;

    /** The last parameters that validated best, or as well as chance can tell, and after how many steps. With none, they are those it started from. */
    public record Best(Parameters parameters, long steps) {}

    public Best minimize(Objective objective, Schedule schedule, String name, Progress progress) {
        Instant began = clock.instant();
        Best best = new Best(objective.start(), 0);
        double bestError = objective.validate(best.parameters);
        int sinceBest = 0;
        double nextCheck = 1.0 / CHECKS;
        Instant notBefore = began;
        try (DeviceParameters parameters = new DeviceParameters(device, best.parameters, objective.optimization())) {
            Torch.useThreads(schedule.time() == null);
            double fraction = 0;
            for (long step = 1; fraction < 1 && sinceBest < PATIENCE; step++) {
                if (Thread.currentThread().isInterrupted()) {
                    throw new CancellationException("the fit was cancelled");
                }
                parameters.descend(objective::loss, schedule.rate(fraction));
                Instant now = clock.instant();
                fraction = schedule.fraction(step, Duration.between(began, now));
                if (fraction >= 1 || (fraction >= nextCheck && (schedule.time() == null || !now.isBefore(notBefore)))) {
                    Parameters candidate = parameters.averaged();
                    double error = objective.validate(candidate);
                    if (!Double.isFinite(error)) {
                        throw new FitException("the " + name + "'s loss is " + error + " after " + step
                                + " steps; try a lower flow.training.learningRate");
                    }
                    sinceBest = error < bestError ? 0 : sinceBest + 1;
                    best = error < bestError + objective.chance() * bestError ? new Best(candidate, step) : best;
                    bestError = Math.min(error, bestError);
                    nextCheck = fraction + 1.0 / CHECKS;
                    notBefore = now.plus(Duration.between(now, clock.instant()).multipliedBy(WORK_PER_CHECK + 1));
                }
                progress.report(
                        fraction,
                        String.format(Locale.ROOT, "%s, step %d, validation loss %.4f", name, step, bestError));
            }
        } catch (EngineException e) {
            throw Torch.explained(e, device);
        }
        return best;
    }
}
