package tfm.cli.files;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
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

    /** Reads the files, and gives what adds them to a series. */
    public UnaryOperator<ArrayHistory> read(StreamDefinition definition, Layout layout, Consumer<String> notes) {
        if (files.isEmpty() && !definition.covariates().isEmpty()) {
            notes.accept("no --covariates are given, so the covariates of " + definition.name() + " count as unknown");
        }
        CovariateNames names = new CovariateNames(definition, layout);
        List<CovariateTable> tables = files.stream()
                .map(file -> CovariateTable.read(file, table.format(), names, notes))
                .toList();
        Covariates all = tables.stream()
                .map(one -> one.covariates(names))
                .reduce(Covariates.NONE, (earlier, later) -> later.over(earlier));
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
