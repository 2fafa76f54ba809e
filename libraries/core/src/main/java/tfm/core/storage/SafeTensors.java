package tfm.core.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tfm.core.Hashes;
import tfm.core.InputException;
import tfm.core.history.Scaling;
import tfm.core.tensor.SparseMatrix;
import tfm.core.tensor.Tensor;

/**
 * A file in the safetensors format: the length of a JSON header, the header with text metadata and each tensor's type,
 * shape and place, and then the little-endian data. Ours also carry a checksum of all the rest.
 */
public final class SafeTensors {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String METADATA = "__metadata__";
    private static final String CHECKSUM = "checksum";

    private final SortedMap<String, String> metadata = new TreeMap<>();
    private final SortedMap<String, Stored> tensors = new TreeMap<>();

    private record Stored(String type, List<Integer> shape, byte[] bytes) {}

    public static SafeTensors decode(byte[] file) {
        ByteBuffer bytes = wrap(file);
        long length = file.length < Long.BYTES ? -1 : bytes.getLong();
        if (length < 2 || length > bytes.remaining()) {
            throw new InputException("not a model file: it does not start with a safetensors header");
        }
        SafeTensors content = new SafeTensors();
        try {
            JsonNode header = JSON.readTree(file, Long.BYTES, (int) length);
            header.path(METADATA)
                    .properties()
                    .forEach(entry ->
                            content.put(entry.getKey(), entry.getValue().asText()));
            for (Map.Entry<String, JsonNode> entry : header.properties()) {
                if (!entry.getKey().equals(METADATA)) {
                    content.tensors.put(entry.getKey(), stored(entry.getValue(), file, Long.BYTES + length));
                }
            }
        } catch (IOException e) {
            throw new InputException("not a model file: its header is not JSON", e);
        }
        return content;
    }

    public byte[] encode() {
        metadata.put(CHECKSUM, checksum());
        ObjectNode header = JSON.createObjectNode();
        metadata.forEach(header.putObject(METADATA)::put);
        int end = 0;
        for (Map.Entry<String, Stored> entry : tensors.entrySet()) {
            Stored tensor = entry.getValue();
            ObjectNode place = header.putObject(entry.getKey()).put("dtype", tensor.type);
            tensor.shape.forEach(place.putArray("shape")::add);
            place.putArray("data_offsets").add(end).add(end + tensor.bytes.length);
            end += tensor.bytes.length;
        }
        byte[] text = header.toString().getBytes(UTF_8);
        byte[] padding = " ".repeat(Math.floorMod(-text.length, Long.BYTES)).getBytes(UTF_8);
        byte[] bytes = new byte[Long.BYTES + text.length + padding.length + end];
        ByteBuffer file = wrap(bytes);
        file.putLong(text.length + (long) padding.length).put(text).put(padding);
        tensors.values().forEach(tensor -> file.put(tensor.bytes));
        return bytes;
    }

    public void verify() {
        if (!checksum().equals(text(CHECKSUM))) {
            throw new InputException("the model file is damaged: its checksum does not match");
        }
    }

    public void put(String key, String value) {
        metadata.put(key, value);
    }

    public void put(String name, Tensor tensor) {
        add(name, "F32", tensor.shape(), Float.BYTES * tensor.size())
                .asFloatBuffer()
                .put(tensor.data(), 0, tensor.size());
    }

    public void put(String name, float[] values) {
        put(name, new Tensor(1, 1, values.length, values));
    }

    public void put(String name, double[] values) {
        add(name, "F64", List.of(values.length), Double.BYTES * values.length)
                .asDoubleBuffer()
                .put(values);
    }

    public void put(String name, int[] values) {
        add(name, "I32", List.of(values.length), Integer.BYTES * values.length)
                .asIntBuffer()
                .put(values);
    }

    public void put(String name, Scaling scaling) {
        put(name + ".level", scaling.level());
        put(name + ".unit", scaling.unit());
    }

    public void put(String name, SparseMatrix matrix) {
        put(name + ".starts", matrix.starts());
        put(name + ".columns", matrix.columns());
        put(name + ".values", matrix.values());
    }

    public void putAll(String prefix, Map<String, Tensor> named) {
        named.forEach((name, tensor) -> put(prefix + name, tensor));
    }

    public boolean has(String name) {
        return metadata.containsKey(name) || tensors.containsKey(name);
    }

    public String text(String key) {
        return require(metadata, key);
    }

    /** The metadata whose keys start with a prefix, by the rest of their keys. */
    public Map<String, String> texts(String prefix) {
        return under(prefix, metadata.keySet(), this::text);
    }

    public Tensor tensor(String name) {
        Stored stored = require(tensors, name);
        float[] values = new float[stored.bytes.length / Float.BYTES];
        wrap(stored.bytes).asFloatBuffer().get(values);
        return new Tensor(stored.shape.get(0), stored.shape.get(1), stored.shape.get(2), values);
    }

    /** The tensors whose names start with a prefix, by the rest of their names. */
    public Map<String, Tensor> tensors(String prefix) {
        return under(prefix, tensors.keySet(), this::tensor);
    }

    public float[] floats(String name) {
        return tensor(name).data();
    }

    public Scaling scaling(String name) {
        return new Scaling(floats(name + ".level"), floats(name + ".unit"));
    }

    public SparseMatrix sparse(String name, int width) {
        return new SparseMatrix(width, ints(name + ".starts"), ints(name + ".columns"), doubles(name + ".values"));
    }

    public double[] doubles(String name) {
        DoubleBuffer values = wrap(require(tensors, name).bytes).asDoubleBuffer();
        return IntStream.range(0, values.limit()).mapToDouble(values::get).toArray();
    }

    public int[] ints(String name) {
        IntBuffer values = wrap(require(tensors, name).bytes).asIntBuffer();
        return IntStream.range(0, values.limit()).map(values::get).toArray();
    }

    private ByteBuffer add(String name, String type, List<Integer> shape, int length) {
        Stored stored = new Stored(type, shape, new byte[length]);
        tensors.put(name, stored);
        return wrap(stored.bytes);
    }

    private String checksum() {
        List<Object> parts = new ArrayList<>();
        metadata.entrySet().stream()
                .filter(entry -> !entry.getKey().equals(CHECKSUM))
                .forEach(entry -> parts.addAll(List.of(entry.getKey(), entry.getValue())));
        tensors.forEach(
                (name, tensor) -> parts.addAll(List.of(name, tensor.type, tensor.shape, Hashes.id(tensor.bytes))));
        return Hashes.id(parts);
    }

    private static Stored stored(JsonNode place, byte[] file, long start) {
        long from = start + place.path("data_offsets").path(0).asInt(-1);
        long to = start + place.path("data_offsets").path(1).asInt(-1);
        if (from < start || to < from || to > file.length) {
            throw new InputException("the model file is cut short: its header promises more data than it holds");
        }
        List<Integer> shape =
                place.path("shape").valueStream().map(JsonNode::asInt).toList();
        return new Stored(place.path("dtype").asText(), shape, Arrays.copyOfRange(file, (int) from, (int) to));
    }

    private static <V> Map<String, V> under(String prefix, Set<String> names, Function<String, V> value) {
        return names.stream()
                .filter(name -> name.startsWith(prefix))
                .collect(Collectors.toMap(name -> name.substring(prefix.length()), value));
    }

    private static <V> V require(Map<String, V> entries, String name) {
        V value = entries.get(name);
        if (value == null) {
            throw new InputException("not a model file of TFM Streams: it has no '" + name + "'");
        }
        return value;
    }

    private static ByteBuffer wrap(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
