package tfm.cli.files;

import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import tfm.core.definition.TableSettings;
import tfm.io.table.Format;

/** The options that settle what the table reader would otherwise work out. */
public final class TableOptions {
    @Option(names = "--header", negatable = true, description = "Whether the first row is a header.")
    private @Nullable Boolean header;

    @Option(names = "--transpose", negatable = true, description = "Whether each row is an element, and not a frame.")
    private @Nullable Boolean transpose;

    @Option(names = "--separator", paramLabel = "S", description = "comma, semicolon, tab, pipe or space.")
    private @Nullable String separator;

    @Option(names = "--decimal", paramLabel = "point|comma", description = "The decimal mark.")
    private @Nullable String decimal;

    @Option(names = "--encoding", paramLabel = "NAME", description = "Such as utf-8 or shift_jis.")
    private @Nullable String encoding;

    @Option(names = "--skip", paramLabel = "N", description = "How many lines stand before the table.")
    private @Nullable Integer skip;

    @Option(
            names = "--empty-rows",
            paramLabel = "skip|missing",
            description = "What a row of only separators is, or a gap in the rows' numbers.")
    private @Nullable String emptyRows;

    @Option(
            names = "--short-rows",
            paramLabel = "missing",
            description = "A row that ends early lacks only its last values.")
    private @Nullable String shortRows;

    @Option(
            names = "--ignore-columns",
            paramLabel = "C",
            split = ",",
            description = "Columns to leave out, by name or number, or none.")
    private @Nullable List<String> ignoreColumns;

    @Option(
            names = "--time-column",
            paramLabel = "C",
            description = "The name or number of the column of times, or several such as date,hour.")
    private @Nullable String timeColumn;

    @Option(
            names = "--time-format",
            paramLabel = "F",
            description = "dmy, mdy, s, ms, us, ns, a pattern, or none to ignore the times.")
    private @Nullable String timeFormat;

    @Option(
            names = "--element-column",
            paramLabel = "C",
            description = "The name or number of a long table's column of ids.")
    private @Nullable String elementColumn;

    @Option(
            names = "--feature",
            paramLabel = "K",
            description = "An index on an array's last axis, or a long table's column of values.")
    private @Nullable String feature;

    public Format format() {
        return new Format(
                new TableSettings(
                        separator,
                        decimal,
                        encoding,
                        skip,
                        header,
                        ignoreColumns,
                        shortRows,
                        null,
                        null,
                        null,
                        null,
                        null,
                        transpose,
                        emptyRows,
                        timeColumn,
                        timeFormat,
                        elementColumn,
                        feature),
                Format.Voice.FLAGS);
    }
}
