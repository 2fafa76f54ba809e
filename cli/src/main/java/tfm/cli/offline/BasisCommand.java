package tfm.cli.offline;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import tfm.cli.files.DefinitionFile;
import tfm.cli.terminal.Terminal;
import tfm.core.domain.Complex;
import tfm.core.spectrum.Basis;
import tfm.core.spectrum.HodgePart;

@Command(
        name = "basis",
        description = "Show the spectrum and the holes of a definition's domain.",
        footer = "  tfm basis stream.yaml --json")
public final class BasisCommand implements Runnable {
    private static final int SHOWN = 8;

    @Parameters(paramLabel = "FILE", description = "The stream definition.")
    private Path file;

    @Mixin
    private Terminal terminal;

    @Override
    public void run() {
        List<String> notes = new ArrayList<>();
        DefinitionFile defined = DefinitionFile.read(file, Map.of(), notes::add);
        Optional<List<Integer>> betti = defined.complex().get().map(Complex::betti);
        Basis basis = defined.basis(terminal);
        notes.forEach(terminal::note);
        double[] eigenvalues = basis.eigenvalues();
        ObjectNode json = Terminal.object()
                .put("elements", basis.elements())
                .put("modes", basis.modes())
                .put("harmonic", basis.harmonic());
        if (defined.definition().domain().order() > 0) {
            Stream.of(HodgePart.GRADIENT, HodgePart.CURL)
                    .forEach(part -> json.put(part.label(), Collections.frequency(basis.parts(), part)));
        }
        List<List<String>> rows = new ArrayList<>();
        json.properties()
                .forEach(count ->
                        rows.add(List.of(count.getKey(), count.getValue().asText())));
        betti.ifPresent(numbers -> {
            json.putPOJO("betti", numbers);
            rows.add(List.of("betti", numbers.stream().map(Object::toString).collect(Collectors.joining(" "))));
        });
        if (defined.definition().domain().order() > 0) {
            json.putPOJO("parts", basis.parts().stream().map(HodgePart::label).toList());
        }
        Arrays.stream(eigenvalues).forEach(json.putArray("eigenvalues")::add);
        String lowest = Arrays.stream(eigenvalues)
                .limit(SHOWN)
                .mapToObj(BasisCommand::brief)
                .collect(Collectors.joining(" "));
        rows.add(List.of(
                "eigenvalues",
                eigenvalues.length > SHOWN ? lowest + " ... " + brief(eigenvalues[eigenvalues.length - 1]) : lowest));
        terminal.result(json, Terminal.table(rows));
    }

    private static String brief(double value) {
        return value == 0 ? "0" : String.format(Locale.ROOT, "%.4g", value);
    }
}
