package tfm.io.frames;

import java.time.Duration;
import java.time.ZoneId;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Layout;
import tfm.io.table.Cells;

/**
 * What is known of a table's frames before it is opened.
 *
 * @param owner the stream that says so, for messages
 * @param zone of times without an offset
 * @param layout null if the table's own columns are wanted
 * @param named whether the layout's ids are the user's, and not just positions
 * @param combining a definition that says what several rows of an element in one period give; without one they are an error
 */
public record Columns(
        String owner,
        ZoneId zone,
        @Nullable Duration period,
        @Nullable Layout layout,
        boolean named,
        @Nullable StreamDefinition combining) {
    public static Columns of(StreamDefinition definition, Layout layout, boolean named) {
        return new Columns(
                definition.name(),
                definition.zone(),
                definition.period(),
                layout,
                named,
                definition.readings().combine() == null ? null : definition);
    }

    public static Columns own(ZoneId zone, @Nullable Duration period) {
        return new Columns("the file", zone, period, null, false, null);
    }

    /** The length of a frame, or 0 if that is not known. */
    int values() {
        return layout == null ? 0 : layout.values();
    }

    /** The index of an element, or -1. R puts an X before a name that is a number, and AFNI a number sign. */
    int indexOf(String cell) {
        int index = layout == null ? -1 : layout.indexOf(cell);
        return index < 0 && layout != null
                ? layout.indexOf(cell.matches("X\\d+|#.+") ? cell.substring(1) : Cells.id(cell))
                : index;
    }

    boolean isElement(String cell) {
        return indexOf(cell) >= 0;
    }

    /** With an element for each value, named {@code id:channel} if there are channels. */
    Columns flat() {
        return new Columns(owner, zone, period, layout == null ? null : layout.columns(), named, combining);
    }

    String unknown(String id) {
        return "%s is not an element of %s, whose ids are like '%s'"
                .formatted(
                        Cells.shown(id),
                        owner,
                        Objects.requireNonNull(layout).elements().get(0));
    }
}
