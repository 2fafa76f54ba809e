package tfm.cli.files;

import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Option;
import tfm.core.definition.TableSettings;
import tfm.io.table.Format;

/** The option that settles a doubt about a table of covariates. */
public final class CovariateFormatOption {
    @Option(
            names = "--covariates-format",
            paramLabel = "KEY=VALUE",
            description = "How to read the covariates, with a key of domain.format such as timeFormat=dmy.")
    private Map<String, String> keys = new LinkedHashMap<>();

    public Format format() {
        return new Format(TableSettings.of(keys), Format.Voice.COVARIATES_FLAG);
    }
}
