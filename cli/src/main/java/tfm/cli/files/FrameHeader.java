package tfm.cli.files;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import tfm.core.InputException;
import tfm.core.domain.Layout;

/** The first row of a table of frames, taken as the names of its value columns. */
record FrameHeader(List<String> names, Layout layout, boolean named) {

    /** Words are names. Numbers are if they are distinct integers that are ids, count from 0, or dwarf the data. */
    boolean isPlausible(List<Row> rest, int firstColumn, Consumer<String> notes) {
        long ids = names.stream().filter(name -> layout.indexOf(name) >= 0).count();
        long words = names.stream().filter(Row::isWord).count();
        if (words > 0) {
            return 2 * words >= names.size() || 2 * ids >= names.size();
        }
        if (rest.isEmpty()
                || !names.stream().allMatch(Row::isInteger)
                || Set.copyOf(names).size() < names.size()) {
            return false;
        }
        boolean header = countsFromZero() || (named && ids >= 0.8 * names.size()) || dwarfs(rest, firstColumn);
        if (header) {
            notes.accept("read the first row as a header of numeric ids; --no-header reads it as a frame");
        }
        return header;
    }

    /** For each element, its place among the value columns: by id if both sides have ids, and else by position. */
    int[] columns(String stream) {
        int[] columns = IntStream.range(0, names.size()).toArray();
        boolean allKnown = names.stream().allMatch(name -> layout.indexOf(name) >= 0);
        if (!allKnown && (!named || countsFromZero())) {
            return columns;
        }
        Arrays.fill(columns, -1);
        for (int column = 0; column < names.size(); column++) {
            int element = layout.indexOf(names.get(column));
            if (element < 0) {
                throw new InputException("the column '%s' is not an element of %s, whose ids are like '%s'"
                        .formatted(names.get(column), stream, layout.elements().get(0)));
            }
            if (columns[element] >= 0) {
                throw new InputException("the column '" + names.get(column) + "' appears twice");
            }
            columns[element] = column;
        }
        return columns;
    }

    private boolean countsFromZero() {
        return names.equals(Layout.numbered(names.size()).elements());
    }

    private boolean dwarfs(List<Row> rest, int firstColumn) {
        double smallest = names.stream().mapToDouble(Double::parseDouble).min().orElseThrow();
        return rest.stream()
                .limit(100)
                .allMatch(row -> IntStream.range(firstColumn, row.size())
                        .noneMatch(i -> 10 * Math.abs(row.number(i)) >= smallest));
    }
}
