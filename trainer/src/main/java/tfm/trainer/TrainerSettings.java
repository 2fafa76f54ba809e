package tfm.trainer;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.nio.file.Path;
import java.util.Optional;
import tfm.catalog.Cluster;
import tfm.catalog.KafkaSettings;
import tfm.learning.DeviceChoice;

/** Each setting is also an environment variable, such as {@code TFM_DEVICE}. */
@ConfigMapping(prefix = "tfm")
public interface TrainerSettings {
    @WithDefault(KafkaSettings.DEFAULT_BOOTSTRAP)
    String bootstrap();

    /** Absent if it is set to nothing. */
    @WithDefault(KafkaSettings.DEFAULT_PREFIX)
    Optional<String> prefix();

    Optional<Path> kafkaConfig();

    @WithDefault("" + Cluster.DEFAULT_PARTITIONS)
    int partitions();

    @WithDefault("auto")
    DeviceChoice device();
}
