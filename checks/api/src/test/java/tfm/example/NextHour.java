package tfm.example;

import java.nio.file.Path;
import java.util.List;
import tfm.core.forecast.Scenarios;
import tfm.core.history.ArrayHistory;
import tfm.core.model.Model;
import tfm.io.StreamFiles;

/** Forecasts from a model file and a table of frames. */
final class NextHour {
    private NextHour() {}

    static float[][][] run(Path folder) {
        Model model = StreamFiles.model(folder.resolve("model.safetensors"));
        ArrayHistory history = StreamFiles.history(model.stream(), folder.resolve("speed.csv"), System.err::println);
        Scenarios forecast = model.forecast(history, 0);
        return forecast.quantiles(List.of(0.05, 0.5, 0.95));
    }
}
