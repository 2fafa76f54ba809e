package tfm.learning.optimizer;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.training.optimizer.AdamW;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

/** DJL's AdamW, with its moments in a manager. DJL itself detaches them, and their native memory is then never freed. */
final class ManagedAdamW extends AdamW {
    private final NDManager manager;

    ManagedAdamW(AdamW.Builder settings, NDManager manager) {
        super(settings);
        this.manager = manager;
    }

    @Override
    protected NDArray withDefaultState(
            Map<String, Map<Device, NDArray>> state, String key, Device device, Function<String, NDArray> initial) {
        return state.computeIfAbsent(key, absent -> new HashMap<>()).computeIfAbsent(device, absent -> {
            NDArray moment = initial.apply(key);
            moment.attach(manager);
            return moment;
        });
    }
}
