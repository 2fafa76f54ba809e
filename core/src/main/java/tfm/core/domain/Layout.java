package tfm.core.domain;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import tfm.core.Hashes;
import tfm.core.InputException;

/** The element ids in the order of every array. */
public final class Layout {
    private final List<String> elements;
    private final Map<String, Integer> exact = new HashMap<>();
    private final Map<String, Integer> loose = new HashMap<>();
    private final String id;

    public Layout(List<String> elements) {
        this.elements = List.copyOf(elements);
        for (int i = 0; i < elements.size(); i++) {
            if (exact.put(elements.get(i), i) != null) {
                throw new InputException("the id '" + elements.get(i) + "' is listed twice");
            }
            // Ids that differ only in case can be told apart by their exact spelling alone.
            loose.merge(loosen(elements.get(i)), i, (one, other) -> -1);
        }
        id = Hashes.id(elements);
    }

    /** The ids 0, 1, 2 and so on. */
    public static Layout numbered(int count) {
        return new Layout(IntStream.range(0, count).mapToObj(Integer::toString).toList());
    }

    public List<String> elements() {
        return elements;
    }

    public int size() {
        return elements.size();
    }

    /** The hash by which records name this layout. */
    public String id() {
        return id;
    }

    /** The position of an id, whatever its letter case and surrounding spaces, or -1. */
    public int indexOf(String element) {
        Integer index = exact.get(element);
        return index != null ? index : loose.getOrDefault(loosen(element), -1);
    }

    /** A frame of another layout in this one's order, with NaN for the elements that it lacks. */
    public float[] adopt(Layout other, float[] frame) {
        float[] adopted = new float[size()];
        for (int i = 0; i < adopted.length; i++) {
            int source = other.indexOf(elements.get(i));
            adopted[i] = source < 0 ? Float.NaN : frame[source];
        }
        return adopted;
    }

    private static String loosen(String element) {
        return element.strip().toLowerCase(Locale.ROOT);
    }
}
