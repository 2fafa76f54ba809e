package tfm.cli.stack;

import java.util.Map;
import picocli.CommandLine.Option;
import tfm.learning.DeviceChoice;

/** The trainer's option, which {@code trainer}, {@code up} and {@code demo} share. */
final class DeviceOption {
    @Option(
            names = "--device",
            paramLabel = "auto|cpu|cuda",
            defaultValue = "${env:TFM_DEVICE:-auto}",
            description = "Where to train (TFM_DEVICE). Default: auto.")
    private DeviceChoice device;

    Map<String, String> environment(int httpPort) {
        return Map.of("TFM_DEVICE", device.name(), "TFM_HTTP_PORT", Integer.toString(httpPort));
    }
}
