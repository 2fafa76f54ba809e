package tfm.experiments;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tfm.core.Progress;
import tfm.core.definition.Task;
import tfm.core.transport.MatchPath;
import tfm.core.transport.Transport;
import tfm.learning.Learner;

/**
 * Fits and tests each row of an experiment, and draws what the main rows made.
 *
 * @param out the folder of the pictures
 */
public record ExperimentRunner(Learner learner, Effort effort, boolean ablations, Path out, Consumer<String> notes) {
    public ExperimentResult run(Experiment experiment, Problem problem, Progress progress) throws IOException {
        List<Variant> variants = experiment.variants(problem.task()).stream()
                .filter(variant -> ablations || variant.table() == Variant.Table.MAIN)
                .toList();
        Problem.Test test = problem.tests().apply(0);
        ContactSheet sheet = new ContactSheet(problem.painter(), test.truth(), 4);
        if (problem.task() == Task.MATCH) {
            sheet.add("source", test.sources());
        }
        sheet.add(problem.task() == Task.MATCH ? "target" : "real", test.truth());
        List<ExperimentResult.Row> rows = new ArrayList<>();
        String path = null;
        for (Variant variant : variants) {
            Progress part =
                    progress.part((double) rows.size() / variants.size(), (rows.size() + 1.0) / variants.size());
            Optional<Effort.Result> result = effort.run(
                    learner, problem, variant, (fraction, activity) -> part.report(fraction, variant.name()));
            rows.add(new ExperimentResult.Row(
                    variant.table().name().toLowerCase(Locale.ROOT),
                    variant.name(),
                    variant.paper(),
                    result.map(Effort.Result::scores).orElse(null),
                    result.map(Effort.Result::deviation).orElse(null)));
            result.filter(one -> variant.table() == Variant.Table.MAIN)
                    .ifPresent(one -> sheet.add(variant.name(), one.made()));
            if (result.isPresent()
                    && problem.task() == Task.MATCH
                    && problem.painter().showsFrames()
                    && variant.name().equals("OT-TFM")) {
                path = drawPath(result.get().flow(), problem, out.resolve(experiment.label() + "-path.png"));
            }
        }
        return new ExperimentResult(
                experiment.label(),
                problem.task().label(),
                experiment.remark() + problem.remark(),
                rows,
                new ExperimentResult.Reference("plain Gaussian", problem.gaussian(effort.draws())),
                experiment.tsbm(),
                problem.floor()
                        .map(floor -> new ExperimentResult.Reference("real data (floor)", floor))
                        .orElse(null),
                sheet.write(out.resolve(experiment.label() + ".png"), notes),
                path);
    }

    private @Nullable String drawPath(Transport flow, Problem problem, Path file) throws IOException {
        float[][] source = {problem.tests().apply(0).sources()[0]};
        return PathPicture.ofCoefficients(problem.painter(), time -> {
                    MatchPath path = new MatchPath(flow, time);
                    return path.states(path.forward(source, 0, 0))[0];
                })
                .write(file, notes);
    }
}
