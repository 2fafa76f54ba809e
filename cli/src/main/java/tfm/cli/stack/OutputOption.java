package tfm.cli.stack;

import java.nio.file.Path;
import java.util.Map;
import picocli.CommandLine.Option;
import tfm.catalog.client.KafkaSettings;
import tfm.core.InputException;
import tfm.wire.output.OutputFormat;

/** The stream-app's option, which {@code serve}, {@code up} and {@code demo} share. */
final class OutputOption {
    @Option(
            names = "--output-format",
            paramLabel = "avro|confluent|json",
            defaultValue = "${env:TFM_OUTPUT_FORMAT:-avro}",
            description = "How outputs are written (TFM_OUTPUT_FORMAT). Default: avro.")
    private OutputFormat format;

    Map<String, String> environment(KafkaSettings kafka, Path stateDir, int httpPort) {
        if (format == OutputFormat.CONFLUENT && kafka.registry() == null) {
            throw new InputException("--output-format confluent needs --registry URL");
        }
        return Map.of(
                "TFM_OUTPUT_FORMAT",
                format.name(),
                "TFM_STATE_DIR",
                stateDir.toAbsolutePath().toString(),
                "TFM_HTTP_PORT",
                Integer.toString(httpPort));
    }
}
