package tfm.learning;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.training.GradientCollector;
import ai.djl.training.optimizer.Optimizer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import tfm.core.network.Parameters;
import tfm.core.tensor.Tensor;

/**
 * A network's parameters on the device, as one flat vector. Clipping, AdamW and averaging are then a few operations
 * each, however many layers there are, and none of them copies anything back.
 */
final class DeviceParameters implements AutoCloseable {
    private static final float WEIGHT_DECAY = 0.01f;
    private static final float MAX_GRADIENT_NORM = 1;
    private static final double AVERAGE_DECAY = 0.99;

    private final NDManager manager;
    private final Map<String, Tensor> start;
    private final IdentityHashMap<Object, NDArray> constants = new IdentityHashMap<>();
    private final Staging staging = new Staging();
    private final NDArray flat;
    private final NDArray average;
    private final Optimizer optimizer;
    private float learningRate;
    private int steps;

    DeviceParameters(Device device, Parameters parameters) {
        manager = Torch.engine().newBaseManager(device);
        start = parameters.tensors();
        FloatBuffer values = FloatBuffer.allocate(
                start.values().stream().mapToInt(Tensor::size).sum());
        start.values().forEach(tensor -> values.put(tensor.data(), 0, tensor.size()));
        flat = manager.create(values.array());
        average = manager.create(values.array());
        flat.setRequiresGradient(true);
        optimizer = Optimizer.adamW()
                .optLearningRateTracker((id, update) -> learningRate)
                .optWeightDecays(WEIGHT_DECAY)
                .build();
    }

    /** One step of AdamW down the loss. */
    void descend(Function<DjlOps, NDArray> loss, double rate) {
        learningRate = (float) rate;
        staging.reset();
        try (NDManager step = manager.newSubManager()) {
            // Whatever is computed from an array joins its manager, so the lasting ones visit the step's.
            step.tempAttachAll(flat, average);
            constants.values().forEach(step::tempAttachAll);
            try (GradientCollector gradients = Torch.engine().newGradientCollector()) {
                gradients.backward(loss.apply(ops(step)));
            }
            NDArray gradient = flat.getGradient();
            gradient.divi(gradient.norm().div(MAX_GRADIENT_NORM).clip(1, Float.MAX_VALUE));
            optimizer.update("flat", flat, gradient);
            steps++;
            // A new thread records gradients even outside a collector, and would chain every average to the last.
            average.addi(flat.stopGradient().sub(average).muli(1 - Math.min(AVERAGE_DECAY, steps / (steps + 9.0))));
        }
    }

    /** The moving average of the recent steps, which validates better and more steadily than the last one. */
    Parameters averaged() {
        FloatBuffer values = FloatBuffer.wrap(average.toFloatArray());
        Map<String, Tensor> tensors = new LinkedHashMap<>();
        start.forEach((name, first) -> {
            Tensor tensor = new Tensor(first.elements(), first.batch(), first.width());
            values.get(tensor.data());
            tensors.put(name, tensor);
        });
        return Parameters.of(tensors);
    }

    @Override
    public void close() {
        manager.close();
    }

    private DjlOps ops(NDManager step) {
        long[] ends = start.values().stream().mapToLong(Tensor::size).toArray();
        Arrays.parallelPrefix(ends, Long::sum);
        Iterator<NDArray> parts = flat.split(ends).iterator();
        Map<Tensor, NDArray> learned = new HashMap<>();
        start.values().forEach(tensor -> learned.put(tensor, parts.next().reshape(DjlOps.shape(tensor))));
        return new DjlOps(
                step,
                staging,
                tensor -> {
                    NDArray parameter = learned.get(tensor);
                    return parameter != null ? parameter : constant(step, tensor, () -> DjlOps.upload(manager, tensor));
                },
                matrix -> constant(step, matrix, () -> DjlOps.upload(manager, matrix)));
    }

    /** Uploaded at its first use, and then kept. */
    private NDArray constant(NDManager step, Object host, Supplier<NDArray> upload) {
        return constants.computeIfAbsent(host, first -> {
            NDArray array = upload.get();
            array.tempAttach(step);
            return array;
        });
    }
}
