package tfm.cli.offline;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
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
        ObjectNode json = Terminal.object()
                .put("w1", scores.w1())
                .put("w2", scores.w2())
                .put("energy", scores.energy())
                .put("spread", Double.isFinite(scores.spread()) ? Double.valueOf(scores.spread()) : null);
        terminal.result(
                json,
                Terminal.table(json.propertyStream()
                        .map(score -> List.of(
                                score.getKey(),
                                score.getValue().isNull()
                                        ? "-"
                                        : String.format(
                                                Locale.ROOT,
                                                "%.6g",
                                                score.getValue().asDouble())))
                        .toList()));
    }
}
