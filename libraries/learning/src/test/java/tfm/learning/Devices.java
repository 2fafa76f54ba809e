package tfm.learning;

import ai.djl.Device;
import ai.djl.ndarray.NDManager;
import java.util.Locale;
import tfm.learning.djl.Torch;

/** The tests train on the CPU, or with {@code -Dtfm.device=cuda} on a GPU. */
public final class Devices {
    private static final DeviceChoice CHOICE =
            DeviceChoice.valueOf(System.getProperty("tfm.device", "cpu").toUpperCase(Locale.ROOT));

    private Devices() {}

    public static Learner learner() {
        return Learner.on(CHOICE);
    }

    public static Device device() {
        return Torch.device(CHOICE);
    }

    public static NDManager manager() {
        return Torch.engine().newBaseManager(device());
    }
}
