package tfm.cli.offline;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import tfm.cli.files.RowOptions;
import tfm.cli.terminal.Terminal;
import tfm.core.distance.Comparison;

@Command(
        name = "compare",
        description = "Measure how far one set of frames is from another.",
        footer = "  tfm compare samples.npy real.npy --json")
public final class CompareCommand implements Runnable {
    @Parameters(index = "0", paramLabel = "A", description = "The frames to judge, as a table or an array.")
    private Path judged;

    @Parameters(
            index = "1",
            paramLabel = "B",
            description = "The frames to hold them against. They may be more or fewer.")
    private Path reference;

    @Mixin
    private RowOptions options;

    @Mixin
    private Terminal terminal;

    @Override
    public void run() {
        List<float[][]> sets = options.readAlike(List.of(judged, reference), terminal::noteLater);
        Comparison scores = Comparison.of(sets.get(0), sets.get(1));
        Double spread = Double.isFinite(scores.spread()) ? scores.spread() : null;
        terminal.result(
                new Result(scores.w1(), scores.w2(), scores.energy(), spread),
                Terminal.table(List.of(
                        row("w1", scores.w1()),
                        row("w2", scores.w2()),
                        row("energy", scores.energy()),
                        row("spread", spread))));
    }

    private static List<String> row(String name, @Nullable Double score) {
        return List.of(name, score == null ? "-" : String.format(Locale.ROOT, "%.6g", score));
    }

    record Result(
            double w1, double w2, double energy, @Nullable Double spread) {}
}
