package tfm.cli.stack;

import java.nio.file.Path;
import java.util.Map;
import picocli.CommandLine.Option;
import tfm.wire.OutputFormat;

/** The stream-app's option, which {@code serve}, {@code up} and {@code demo} share. */
final class OutputOption {
    @Option(
            names = "--output-format",
            paramLabel = "avro|json",
            defaultValue = "${env:TFM_OUTPUT_FORMAT:-avro}",
            description = "How outputs are written (TFM_OUTPUT_FORMAT). Default: avro.")
    private OutputFormat format;

    Map<String, String> environment(Path stateDir, int httpPort) {
        return Map.of(
                "TFM_OUTPUT_FORMAT",
                format.name(),
                "TFM_STATE_DIR",
                stateDir.toAbsolutePath().toString(),
                "TFM_HTTP_PORT",
                Integer.toString(httpPort));
    }
}
