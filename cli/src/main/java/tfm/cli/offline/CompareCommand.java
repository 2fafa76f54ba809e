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
import tfm.core.distance.CorrelationDistance;
import tfm.core.distance.TwoSampleClassifier;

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
        Result result = new Result(
                scores.w1(),
                scores.w2(),
                scores.energy(),
                finite(scores.spread()),
                CorrelationDistance.of(sets.get(0), sets.get(1)),
                finite(TwoSampleClassifier.auc(sets.get(0), sets.get(1))));
        if (result.auc == null) {
            terminal.note("auc needs " + TwoSampleClassifier.FEWEST_FRAMES + " frames on each side");
        }
        terminal.result(
                result,
                Terminal.table(List.of(
                        row("w1", result.w1),
                        row("w2", result.w2),
                        row("energy", result.energy),
                        row("spread", result.spread),
                        row("correlation", result.correlation),
                        row("auc", result.auc))));
    }

    private static @Nullable Double finite(double score) {
        return Double.isFinite(score) ? score : null;
    }

    private static List<String> row(String name, @Nullable Double score) {
        return List.of(name, score == null ? "-" : String.format(Locale.ROOT, "%.6g", score));
    }

    record Result(
            double w1,
            double w2,
            double energy,
            @Nullable Double spread,
            double correlation,
            @Nullable Double auc) {}
}
