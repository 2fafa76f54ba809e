package tfm.core.domain;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import tfm.core.Hashes;
import tfm.core.InputException;
import tfm.core.definition.QuestionSettings;
import tfm.core.definition.StreamDefinition;

/** The element ids in the order of every array, and how many values each has there. */
public final class Layout {
    private final List<String> elements;
    private final Map<String, Integer> exact = new HashMap<>();
    private final Map<String, Integer> loose = new HashMap<>();
    private final int channels;
    private final String id;

    public Layout(List<String> elements) {
        this(elements, 1);
    }

    public Layout(List<String> elements, int channels) {
        this.channels = channels;
        this.elements = List.copyOf(elements);
        for (int i = 0; i < elements.size(); i++) {
            if (exact.put(elements.get(i), i) != null) {
                throw new InputException("the id '" + elements.get(i) + "' is listed twice");
            }
            // Ids that differ only in case can be told apart by their exact spelling alone.
            loose.merge(loosen(elements.get(i)), i, (one, other) -> -1);
        }
        id = channels == 1 ? Hashes.id(elements) : Hashes.id(List.of(Hashes.id(elements), channels));
    }

    /** Refuses a count of nodes, elements or values that no stream can have. */
    public static void checkSize(long count, String what) {
        if (count < 1 || count > StreamDefinition.MAX_VALUES) {
            throw new InputException(
                    "a domain has 1 to " + StreamDefinition.MAX_VALUES + " " + what + ", but this one has " + count);
        }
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

    public int channels() {
        return channels;
    }

    /** The length of a frame. */
    public int values() {
        return size() * channels;
    }

    /** A name for each value of a frame: its element's id, and with several channels {@code id:channel}. */
    public Layout columns() {
        return channels == 1
                ? this
                : new Layout(IntStream.range(0, values())
                        .mapToObj(i -> elements.get(i / channels) + ":" + i % channels)
                        .toList());
    }

    /** Such as "48 elements", for messages. */
    public String describe() {
        return size() + " elements"
                + (channels == 1 ? "" : " of " + channels + " channels, so " + values() + " values");
    }

    /** Whether another layout has these elements and channels, in whatever order. */
    public boolean hasSameElements(Layout other) {
        return channels == other.channels
                && size() == other.size()
                && elements.stream().allMatch(element -> other.indexOf(element) >= 0);
    }

    /** The hash by which records name this layout. */
    public String id() {
        return id;
    }

    /** The position of an id, whatever its letter case and {@link #spelling}, or -1. */
    public int indexOf(String element) {
        Integer index = exact.get(element);
        return index != null ? index : loose.getOrDefault(loosen(element), -1);
    }

    /** The places in a frame that a question is about. Refuses an element that is unknown or listed twice. */
    public int[] valuesOf(String name, QuestionSettings question) {
        Set<Integer> found = new LinkedHashSet<>();
        for (String element : Objects.requireNonNullElse(question.elements(), elements)) {
            if (indexOf(element) < 0 || !found.add(indexOf(element))) {
                throw new InputException("questions.%s.elements has '%s'%s"
                        .formatted(
                                name,
                                element,
                                indexOf(element) < 0
                                        ? ", which is no element; the ids are like '" + elements.get(0) + "'"
                                        : " twice"));
            }
        }
        return found.stream()
                .mapToInt(element -> element * channels + Objects.requireNonNullElse(question.channel(), 0))
                .toArray();
    }

    /** A frame of another layout in this one's order, with NaN for the elements that it lacks. */
    public float[] adopt(Layout other, float[] frame) {
        float[] adopted = new float[values()];
        for (int i = 0; i < adopted.length; i++) {
            int source = other.indexOf(elements.get(i / channels));
            adopted[i] = source < 0 ? Float.NaN : frame[source * channels + i % channels];
        }
        return adopted;
    }

    /** The same for ids that look the same, such as those with a no-break space or with an accent as a mark of its own. */
    public static String spelling(String id) {
        return id.chars().allMatch(letter -> letter < 128)
                ? id.strip()
                : Normalizer.normalize(id, Normalizer.Form.NFC)
                        .replaceAll("\\p{Zs}", " ")
                        .replaceAll("\\p{Cf}", "")
                        .strip();
    }

    private static String loosen(String element) {
        return spelling(element).toLowerCase(Locale.ROOT);
    }
}
