package tfm.streamapp.runtime;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.nio.file.Path;
import java.util.OptionalInt;
import tfm.core.definition.StreamDefinition;
import tfm.wire.output.OutputFormat;

/** Each setting is also an environment variable, such as {@code TFM_STATE_DIR}. */
@ConfigMapping(prefix = "tfm")
public interface StreamAppSettings {

    @WithDefault("tfm-data/state")
    Path stateDir();

    @WithDefault("avro")
    OutputFormat outputFormat();

    @WithDefault("" + StreamDefinition.MAX_VALUES)
    int maxValues();

    @WithDefault("10000")
    int maxSeries();

    @WithDefault("" + StreamDefinition.MAX_SAMPLES)
    int maxSamples();

    OptionalInt streamThreads();
}
