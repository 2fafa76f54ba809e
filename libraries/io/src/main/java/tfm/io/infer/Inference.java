package tfm.io.infer;

import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Domain;
import tfm.core.history.CovariateNames;
import tfm.io.domain.DefinitionFile;
import tfm.io.frames.Columns;
import tfm.io.frames.CovariateTable;
import tfm.io.frames.FrameFile;
import tfm.io.table.Format;

/**
 * Works out a definition from a user's files, and checks it by reading them again under it.
 *
 * @param table what the user has said of the files of frames
 */
public record Inference(
        DomainInference network,
        Format table,
        @Nullable Duration period,
        @Nullable ZoneId zone,
        @Nullable Path covariates,
        Format covariatesFormat) {
    /**
     * @param format what later commands need to read the frames in the same way
     * @param rows of the shortest file
     */
    public record Result(StreamDefinition definition, Format format, int rows, InitSummary understood) {}

    /** Completes a page that has its name, and will be saved at this place. Each file is one series. */
    public Result describe(DefinitionDraft page, Path place, List<Path> files, Consumer<String> notes) {
        Columns own = Columns.own(Objects.requireNonNullElse(zone, ZoneOffset.UTC), period);
        Format format = network.orient(files.get(0), table, own);
        List<FrameFile> opened = open(files, format, own, notes);
        FrameSample excerpt = FrameSample.of(opened);
        network.describe(page, opened.get(0), format);
        new DefinitionInference(excerpt, period, zone).describe(page);
        if (covariates != null) {
            page.covariates(CovariateTable.columns(covariates, covariatesFormat, own.zone(), notes));
        }

        StreamDefinition definition = StreamDefinition.parse(page.text());
        Domain domain = DefinitionFile.of(place, definition, network.graph() == null ? note -> {} : notes)
                .domain();
        Columns defined = Columns.of(definition, domain.layout(), domain.named());
        InitSummary understood = InitSummary.of(definition, domain.layout(), open(files, format, defined, note -> {}));
        if (covariates != null) {
            CovariateTable.read(
                    covariates, covariatesFormat, new CovariateNames(definition, domain.layout()), note -> {});
        }
        page.guesses().forEach(notes);
        return new Result(definition, format, excerpt.rows(), understood);
    }

    private static List<FrameFile> open(List<Path> files, Format format, Columns columns, Consumer<String> notes) {
        return files.stream()
                .map(file -> FrameFile.open(file, format, columns, notes))
                .toList();
    }
}
