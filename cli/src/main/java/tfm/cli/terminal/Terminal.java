package tfm.cli.terminal;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tfm.core.spectrum.Basis;
import tfm.core.stream.SignalStream;
import tfm.io.domain.DefinitionFile;

/** The options that every command has, and its two output streams. */
@Command(sortOptions = false, abbreviateSynopsis = true, usageHelpWidth = 100, footerHeading = "%nExample:%n")
public final class Terminal {
    private static final int MOST_ALIKE = 3;

    @CommandLine.Spec(CommandLine.Spec.Target.MIXEE)
    private CommandLine.Model.CommandSpec command;

    @Option(names = "--json", description = "Print the result as one JSON value.")
    private boolean json;

    @Option(names = "--verbose", description = "Show the libraries' logs, and a stack trace on failure.")
    private boolean verbose;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    @SuppressWarnings("UnusedVariable") // picocli reads it.
    private boolean help;

    private final List<String> waiting = new ArrayList<>();

    /** Users' text can hold line breaks and terminal escapes. */
    public static String oneLine(String text) {
        return text.replaceAll("\\p{Cntrl}+", " ");
    }

    /** Columns padded to their widest cell. */
    public static String table(List<List<String>> rows) {
        return rows.stream()
                .map(row -> IntStream.range(0, row.size())
                        .mapToObj(column -> {
                            int width = rows.stream()
                                    .mapToInt(other -> other.get(column).length())
                                    .max()
                                    .orElse(0);
                            return row.get(column)
                                    + " ".repeat(width - row.get(column).length());
                        })
                        .collect(Collectors.joining("  "))
                        .stripTrailing())
                .collect(Collectors.joining("\n"));
    }

    public boolean json() {
        return json;
    }

    public boolean verbose() {
        return verbose;
    }

    public PrintWriter out() {
        return command.commandLine().getOut();
    }

    /** Prints whichever form was asked for. The value is a record, or a list of them. */
    public void result(Object value, String text) {
        flushNotes();
        out().println(json ? JsonNodeFactory.instance.pojoNode(value).toString() : text);
        out().flush();
    }

    public void note(String text) {
        say("note: " + oneLine(text));
    }

    /** Holds a note until the work begins, so that an error before that stands alone. */
    public void noteLater(String text) {
        waiting.add(text);
    }

    /** A line of commentary on standard error. */
    public void say(String text) {
        flushNotes();
        command.commandLine().getErr().println(text);
    }

    public ProgressDisplay progress(String task) {
        flushNotes();
        return new ProgressDisplay(command.commandLine().getErr(), task);
    }

    /** Computes a definition's basis behind a progress bar. */
    public Basis basis(DefinitionFile file) {
        int elements = file.domain().size();
        try (ProgressDisplay display = progress("basis")) {
            return display.during(
                    Duration.ofMillis(Math.round(1500 * Math.pow(elements / 1000.0, 3))),
                    elements + " elements",
                    file::basis);
        }
    }

    public SignalStream stream(DefinitionFile file) {
        return new SignalStream(file.definition(), file.domain(), basis(file));
    }

    /** A cohort's notes differ only in their file and their numbers, so the first speaks for all. */
    private void flushNotes() {
        Map<String, List<String>> alike = new LinkedHashMap<>();
        waiting.forEach(note -> alike.computeIfAbsent(
                        note.replaceFirst("^.*?: ", "").replaceAll("\\d+", "0"), kind -> new ArrayList<>())
                .add(note));
        List<String> notes = alike.values().stream().allMatch(same -> same.size() <= MOST_ALIKE)
                ? List.copyOf(waiting)
                : alike.values().stream()
                        .flatMap(same -> same.size() <= MOST_ALIKE
                                ? same.stream()
                                : Stream.of(same.get(0) + " (and the like for " + (same.size() - 1) + " more files)"))
                        .toList();
        waiting.clear();
        notes.forEach(this::note);
    }
}
