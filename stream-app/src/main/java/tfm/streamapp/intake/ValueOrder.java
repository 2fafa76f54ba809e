package tfm.streamapp.intake;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import tfm.core.domain.Layout;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.Reason;
import tfm.wire.input.Values;

/** Puts values as they were sent into the order of a stream's layout. */
public record ValueOrder(String stream, Layout layout) {
    /** With NaN for the elements that an object by id leaves out. */
    public float[] ordered(Values sent) {
        List<String> ids = sent.ids();
        if (ids == null) {
            if (sent.numbers().length != layout.values()) {
                throw new BadRecordException(
                        Reason.WRONG_LENGTH,
                        sent.numbers().length + " values, but " + stream + " has " + layout.describe());
            }
            return sent.numbers();
        }
        long distinct = ids.stream().distinct().count();
        if (unknownIds(sent).size() == distinct) {
            throw new BadRecordException(
                    Reason.UNKNOWN_ELEMENTS,
                    "none of the %d ids in '%s' is an element of %s, such as '%s'"
                            .formatted(
                                    distinct,
                                    sent.field(),
                                    stream,
                                    layout.elements().get(0)));
        }
        float[] values = new float[layout.values()];
        Arrays.fill(values, Float.NaN);
        BitSet seen = new BitSet();
        for (int from = 0, to = 0; from < ids.size(); from = to) {
            while (to < ids.size() && ids.get(to).equals(ids.get(from))) {
                to++;
            }
            int element = layout.indexOf(ids.get(from));
            boolean absent = to - from == 1 && Float.isNaN(sent.numbers()[from]);
            if (element >= 0 && !absent) {
                if (seen.get(element)) {
                    throw new BadRecordException(
                            Reason.MALFORMED,
                            "'%s' names the element '%s' twice"
                                    .formatted(sent.field(), layout.elements().get(element)));
                }
                seen.set(element);
                if (to - from != layout.channels()) {
                    throw new BadRecordException(
                            Reason.WRONG_LENGTH,
                            "'%s' has %d values, but an element of %s has %d"
                                    .formatted(ids.get(from), to - from, stream, layout.channels()));
                }
                System.arraycopy(sent.numbers(), from, values, element * layout.channels(), to - from);
            }
        }
        return values;
    }

    /** The place of a single reading. */
    public int index(String element, int channel) {
        int index = layout.indexOf(element);
        if (index < 0) {
            throw new BadRecordException(
                    Reason.UNKNOWN_ELEMENTS,
                    "'%s' is not an element of %s, such as '%s'"
                            .formatted(element, stream, layout.elements().get(0)));
        }
        if (channel < 0 || channel >= layout.channels()) {
            throw new BadRecordException(
                    Reason.WRONG_LENGTH,
                    "'channel' is %d, but those of %s are 0 to %d".formatted(channel, stream, layout.channels() - 1));
        }
        return index * layout.channels() + channel;
    }

    List<String> unknownIds(Values sent) {
        return sent.ids() == null
                ? List.of()
                : sent.ids().stream()
                        .filter(id -> layout.indexOf(id) < 0)
                        .distinct()
                        .toList();
    }
}
