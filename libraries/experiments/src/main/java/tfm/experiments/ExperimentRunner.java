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
        ContactSheet sheet = new ContactSheet(problem.painter(), test.truth());
        if (problem.task() == Task.MATCH) {
            sheet.add("source", test.sources());
        }
        sheet.add(problem.task() == Task.MATCH ? "target" : "real", test.truth());
        List<ExperimentResult.Row> rows = new ArrayList<>();
        for (Variant variant : variants) {
            Progress part =
                    progress.part((double) rows.size() / variants.size(), (rows.size() + 1.0) / variants.size());
            Optional<Effort.Result> result = effort.run(
                    learner, problem, variant, (fraction, activity) -> part.report(fraction, variant.name()));
            rows.add(new ExperimentResult.Row(
                    variant.table().name().toLowerCase(Locale.ROOT),
                    variant.name(),
                    variant.paper(),
                    result.map(Effort.Result::scores).orElse(null)));
            result.filter(one -> variant.table() == Variant.Table.MAIN)
                    .ifPresent(one -> sheet.add(variant.name(), one.made()));
        }
        return new ExperimentResult(
                experiment.label(),
                problem.task().label(),
                experiment.remark(),
                rows,
                problem.floor()
                        .map(floor -> new ExperimentResult.Floor("real data (floor)", floor))
                        .orElse(null),
                draw(sheet, out.resolve(experiment.label() + ".png")));
    }

    private @Nullable String draw(ContactSheet sheet, Path file) throws IOException {
        try {
            sheet.write(file);
            return file.toString();
        } catch (LinkageError | InternalError e) {
            notes.accept("no picture, since this Java cannot draw; it needs freetype, fontconfig and a font: " + e);
            return null;
        }
    }
}
