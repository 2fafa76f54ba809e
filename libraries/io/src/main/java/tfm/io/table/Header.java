package tfm.io.table;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tfm.core.InputException;

/** A table's first row, in which each {@link Role}'s columns are looked up: by the user's key, or else by name. */
public record Header(Row row, Format format) {
    /** Those that the user has not left out. */
    public IntStream columns() {
        List<Integer> ignored = given(Role.IGNORED).orElse(List.of());
        return IntStream.range(0, row.size()).filter(column -> !ignored.contains(column));
    }

    /** The columns that the role's key names or numbers from 1, which are none for "none". Empty if the key is not set. */
    public Optional<List<Integer>> given(Role role) {
        return Optional.ofNullable(format.settings().given().get(role.key())).map(wanted -> {
            Stream<String> names = row.cells().contains(wanted)
                    ? Stream.of(wanted)
                    : Arrays.stream(wanted.split(",", -1)).map(String::strip);
            boolean mayBeNone = role == Role.IGNORED || role == Role.ID;
            return names.filter(name -> !mayBeNone || !name.equals("none"))
                    .map(name -> column(role, name))
                    .toList();
        });
    }

    /** Whether the role's key gives a column by its name, so that this row is a header. */
    public boolean isUsedBy(Role role) {
        return given(role).stream()
                .flatMap(List::stream)
                .anyMatch(column -> Cells.isWord(row.get(column))
                        && !format.settings()
                                .given()
                                .getOrDefault(role.key(), "")
                                .matches("[\\d, ]+"));
    }

    /** The given column, or else the one with the surest name, or -1. */
    public int find(Role role) {
        return given(role)
                .orElseGet(() -> columns()
                        .boxed()
                        .filter(column -> role.isName(row.get(column)))
                        .sorted(Comparator.comparingInt(column -> role.rank(row.get(column))))
                        .toList())
                .stream()
                .findFirst()
                .orElse(-1);
    }

    /** As a key takes it: by name if this row is a header, and else by number. */
    public String name(int column, boolean isHeader) {
        return isHeader && Cells.isWord(row.get(column)) && !row.get(column).contains(",")
                ? row.get(column)
                : Integer.toString(column + 1);
    }

    /** Such as "the column 'ts'". */
    public String describe(int column, boolean isHeader) {
        return isHeader && !row.get(column).isEmpty()
                ? "the column " + Cells.shown(row.get(column))
                : "column " + (column + 1);
    }

    private int column(Role role, String wanted) {
        return IntStream.range(0, row.size())
                .filter(column -> row.get(column).equalsIgnoreCase(wanted))
                .findFirst()
                .orElseGet(() -> {
                    if (wanted.matches("[1-9]\\d{0,5}") && Integer.parseInt(wanted) <= row.size()) {
                        return Integer.parseInt(wanted) - 1;
                    }
                    throw new InputException(format.option(role.key(), wanted)
                            + " names no column; give a name from the header, or a number from 1 to " + row.size());
                });
    }
}
