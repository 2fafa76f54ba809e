package tfm.cli.terminal;

import java.util.Map;
import picocli.CommandLine.Option;
import tfm.learning.DeviceChoice;

/** The option of every command that trains, or starts a trainer. */
public final class DeviceOption {
    @Option(
            names = "--device",
            paramLabel = "auto|cpu|cuda",
            defaultValue = "${env:TFM_DEVICE:-auto}",
            description = "Where to train (TFM_DEVICE). Default: auto.")
    private DeviceChoice device;

    public DeviceChoice choice() {
        return device;
    }

    public Map<String, String> environment(int httpPort) {
        return Map.of("TFM_DEVICE", device.name(), "TFM_HTTP_PORT", Integer.toString(httpPort));
    }
}
