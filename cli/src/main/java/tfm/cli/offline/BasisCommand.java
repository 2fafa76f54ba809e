package tfm.cli.offline;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import tfm.cli.files.DefinitionFile;
import tfm.cli.terminal.Terminal;
import tfm.core.spectrum.Basis;

@Command(
        name = "basis",
        description = "Show the spectrum of a definition's domain.",
        footer = "  tfm basis stream.yaml --json")
public final class BasisCommand implements Runnable {
    private static final int SHOWN = 8;

    @Parameters(paramLabel = "FILE", description = "The stream definition.")
    private Path file;

    @Mixin
    private Terminal terminal;

    @Override
    public void run() {
        Basis basis = DefinitionFile.read(file, Map.of(), terminal::note).basis(terminal);
        double[] eigenvalues = basis.eigenvalues();
        ObjectNode json = Terminal.object()
                .put("elements", basis.elements())
                .put("modes", basis.modes())
                .put("harmonic", basis.harmonic());
        Arrays.stream(eigenvalues).forEach(json.putArray("eigenvalues")::add);
        String lowest = Arrays.stream(eigenvalues)
                .limit(SHOWN)
                .mapToObj(BasisCommand::brief)
                .collect(Collectors.joining(" "));
        terminal.result(
                json,
                Terminal.table(List.of(
                        List.of("elements", Integer.toString(basis.elements())),
                        List.of("modes", Integer.toString(basis.modes())),
                        List.of("harmonic", Integer.toString(basis.harmonic())),
                        List.of(
                                "eigenvalues",
                                eigenvalues.length > SHOWN
                                        ? lowest + " ... " + brief(eigenvalues[eigenvalues.length - 1])
                                        : lowest))));
    }

    private static String brief(double value) {
        return value == 0 ? "0" : String.format(Locale.ROOT, "%.4g", value);
    }
}
