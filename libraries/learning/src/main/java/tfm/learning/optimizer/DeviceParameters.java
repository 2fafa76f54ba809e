package tfm.learning.optimizer;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import ai.djl.pytorch.engine.PtNDArray;
import ai.djl.pytorch.jni.JniUtils;
import ai.djl.training.GradientCollector;
import ai.djl.training.optimizer.Optimizer;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tfm.core.network.Parameters;
import tfm.core.tensor.Tensor;
import tfm.learning.djl.DjlOps;
import tfm.learning.djl.NativeHeap;
import tfm.learning.djl.Staging;
import tfm.learning.djl.Torch;

/**
 * A network's parameters on the device, in a few large arrays. Clipping, the optimizers and averaging are then a few
 * operations each, however many layers there are, and none of them copies anything back.
 */
final class DeviceParameters implements AutoCloseable {
    private static final double AVERAGE_DECAY = 0.99;

    private final NDManager manager;
    private final Map<String, Tensor> start;
    private final IdentityHashMap<Object, NDArray> constants = new IdentityHashMap<>();
    private final Staging staging = new Staging();
    private final List<Group> groups;
    private final Optimizer adam;
    private final float weightDecay;
    private float learningRate;
    private int steps;

    /** Hidden matrices of one shape under Muon, or all the other tensors as one vector under AdamW. */
    private record Group(
            List<Tensor> tensors,
            NDArray values,
            NDArray average,
            @Nullable Muon muon) {}

    DeviceParameters(Device device, Parameters parameters, Optimization optimization) {
        manager = Torch.engine().newBaseManager(device);

        start = parameters.tensors();
        weightDecay = (float) optimization.weightDecay();
        Map<List<Integer>, List<Tensor>> byShape = new LinkedHashMap<>();
        start.forEach((name, tensor) -> byShape.computeIfAbsent(
                        optimization.orthogonalizes(name) ? tensor.shape() : List.of(), shape -> new ArrayList<>())
                .add(tensor));
        groups = byShape.entrySet().stream()
                .map(entry -> upload(entry.getValue(), !entry.getKey().isEmpty()))
                .toList();
        adam = new ManagedAdamW(
                Optimizer.adamW()
                        .optLearningRateTracker((id, update) -> learningRate)
                        .optWeightDecays(weightDecay),
                manager);
        NativeHeap.retain();
    }

    /** One step down the loss. */
    void descend(Function<DjlOps, NDArray> loss, double rate) {
        learningRate = (float) rate;
        staging.reset();
        try (NDManager step = manager.newSubManager()) {
            // Whatever is computed from an array joins its manager, so the lasting ones visit the step's.
            groups.forEach(group -> step.tempAttachAll(group.values, group.average));
            constants.values().forEach(step::tempAttachAll);
            try (GradientCollector gradients = Torch.engine().newGradientCollector()) {
                gradients.backward(loss.apply(ops(step)));
            }
            steps++;
            groups.forEach(this::update);
        }
    }

    /** The moving average of the recent steps, which validates better and more steadily than the last one. */
    Parameters averaged() {
        Map<Tensor, Tensor> averages = new HashMap<>();
        for (Group group : groups) {
            FloatBuffer values = FloatBuffer.wrap(group.average.toFloatArray());
            group.tensors.forEach(first -> averages.put(first, first.map(old -> values.get())));
        }
        Map<String, Tensor> tensors = new LinkedHashMap<>(start);
        tensors.replaceAll((name, first) -> Objects.requireNonNull(averages.get(first)));
        return Parameters.of(tensors);
    }

    @Override
    public void close() {
        manager.close();
        NativeHeap.release();
    }

    private Group upload(List<Tensor> tensors, boolean matrices) {
        FloatBuffer flat =
                FloatBuffer.allocate(tensors.stream().mapToInt(Tensor::size).sum());
        tensors.forEach(tensor -> flat.put(tensor.data(), 0, tensor.size()));
        Shape shape = matrices
                ? new Shape(
                        tensors.size(), tensors.get(0).batch(), tensors.get(0).width())
                : new Shape(flat.capacity());
        NDArray values = manager.create(flat.array(), shape);
        Group group =
                new Group(tensors, values, manager.create(flat.array(), shape), matrices ? new Muon(values) : null);
        values.setRequiresGradient(true);
        return group;
    }

    private void update(Group group) {
        NDArray gradient = group.values.getGradient();
        // No gradient is longer than 1.
        gradient.divi(gradient.norm().maximum(1f));
        if (group.muon == null) {
            adam.update("flat", group.values, gradient);
        } else {
            group.muon.update(group.values, gradient, learningRate, weightDecay);
            JniUtils.zeroGrad((PtNDArray) group.values);
        }
        // A new thread records gradients even outside a collector, and would chain every average to the last.
        group.average.addi(group.values
                .stopGradient()
                .sub(group.average)
                .muli(1 - Math.min(AVERAGE_DECAY, steps / (steps + 9.0))));
    }

    private DjlOps ops(NDManager step) {
        Map<Tensor, NDArray> learned = new HashMap<>();
        for (Group group : groups) {
            long[] ends = group.tensors.stream().mapToLong(Tensor::size).toArray();
            Arrays.parallelPrefix(ends, Long::sum);
            Iterator<NDArray> parts = group.values.reshape(-1).split(ends).iterator();
            group.tensors.forEach(tensor -> learned.put(tensor, parts.next().reshape(DjlOps.shape(tensor))));
        }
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
