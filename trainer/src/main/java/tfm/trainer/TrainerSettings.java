package tfm.trainer;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import tfm.learning.DeviceChoice;

/** Each setting is also an environment variable, such as {@code TFM_DEVICE}. */
@ConfigMapping(prefix = "tfm")
public interface TrainerSettings {

    @WithDefault("auto")
    DeviceChoice device();

    /** As in the stream-app. */
    @WithDefault("10000")
    int maxSeries();
}
