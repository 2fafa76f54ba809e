package tfm.cli.offline;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import tfm.cli.terminal.Terminal;
import tfm.core.domain.Complex;
import tfm.core.spectrum.Basis;
import tfm.core.spectrum.HodgePart;
import tfm.io.domain.DefinitionFile;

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
        Basis basis = terminal.basis(defined);
        notes.forEach(terminal::note);
        double[] eigenvalues = basis.eigenvalues();
        boolean onNodes = defined.definition().domain().order() == 0;
        Result result = new Result(
                basis.elements(),
                basis.modes(),
                basis.harmonic(),
                onNodes ? null : Collections.frequency(basis.parts(), HodgePart.GRADIENT),
                onNodes ? null : Collections.frequency(basis.parts(), HodgePart.CURL),
                betti.orElse(null),
                onNodes ? null : basis.parts().stream().map(HodgePart::label).toList(),
                eigenvalues);
        List<List<String>> rows = new ArrayList<>(List.of(
                row("elements", result.elements), row("modes", result.modes), row("harmonic", result.harmonic)));
        if (result.gradient != null && result.curl != null) {
            rows.addAll(List.of(row("gradient", result.gradient), row("curl", result.curl)));
        }
        betti.ifPresent(numbers ->
                rows.add(row("betti", numbers.stream().map(Object::toString).collect(Collectors.joining(" ")))));
        String lowest = Arrays.stream(eigenvalues)
                .limit(SHOWN)
                .mapToObj(BasisCommand::brief)
                .collect(Collectors.joining(" "));
        rows.add(List.of(
                "eigenvalues",
                eigenvalues.length > SHOWN ? lowest + " ... " + brief(eigenvalues[eigenvalues.length - 1]) : lowest));
        terminal.result(result, Terminal.table(rows));
    }

    private static String brief(double value) {
        return value == 0 ? "0" : String.format(Locale.ROOT, "%.4g", value);
    }

    private static List<String> row(String name, Object value) {
        return List.of(name, value.toString());
    }

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Result(
            int elements,
            int modes,
            int harmonic,
            @Nullable Integer gradient,
            @Nullable Integer curl,
            @Nullable List<Integer> betti,
            @Nullable List<String> parts,
            double[] eigenvalues) {}
}
