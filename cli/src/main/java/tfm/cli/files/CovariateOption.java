package tfm.cli.files;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tfm.core.InputException;
import tfm.core.definition.CovariateSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Layout;
import tfm.core.history.ArrayHistory;
import tfm.core.history.CovariateNames;
import tfm.core.history.Covariates;
import tfm.io.frames.CovariateTable;

/** The option of every command that reads covariates beside its frames. */
public final class CovariateOption {

    @Option(
            names = "--covariates",
            paramLabel = "FILE",
            description = "A table of times and covariates, for all series. With several, a later one wins.")
    private List<Path> files = List.of();

    @Mixin
    private CovariateFormatOption table = new CovariateFormatOption();

    @Option(names = "--allow-missing-covariates", description = "Go on where a covariate of the definition is unknown.")
    private boolean allowsMissing;

    /** Refuses to go on without some covariates, unless it was told to. */
    public void lacks(List<String> names, String when, Consumer<String> notes) {
        String problem = "no value of " + String.join(", ", names) + " is known " + when;
        if (!names.isEmpty() && !allowsMissing) {
            throw new InputException(
                    problem + "; give it with --covariates, or go on without it with --allow-missing-covariates");
        } else if (!names.isEmpty()) {
            notes.accept(problem + ", so the model does without");
        }
    }

    /** Reads the files, and gives what adds them to a series. */
    public UnaryOperator<ArrayHistory> read(StreamDefinition definition, Layout layout, Consumer<String> notes) {
        CovariateNames names = new CovariateNames(definition, layout);
        List<CovariateTable> tables = files.stream()
                .map(file -> CovariateTable.read(file, table.format(), names, notes))
                .toList();
        Covariates all = tables.stream()
                .map(one -> one.covariates(names))
                .reduce(Covariates.NONE, (earlier, later) -> later.over(earlier));
        lacks(
                definition.covariates().stream()
                        .map(CovariateSettings::name)
                        .filter(name -> all.anywhere(name).isEmpty())
                        .toList(),
                "at any time",
                notes);
        return series -> {
            tables.forEach(one -> one.distanceFrom(
                            series.grid().time(series.slot(0)),
                            series.end().time(definition.requireForecast().horizon()))
                    .ifPresent(notes));
            return series.with(all);
        };
    }

    public boolean isGiven() {
        return !files.isEmpty();
    }
}
