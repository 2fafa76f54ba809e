package tfm.io.table;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Gives each attribute a column, where NetworkX has written a Python dictionary after an edge's ends. */
public final class AttributeColumns {
    private static final Pattern ENTRY = Pattern.compile("'([^']+)': (?:np\\.\\w+\\()?('[^']*'|[^\\s,})]+)");

    private AttributeColumns() {}

    /** With a header in front. Any other rows stay as they are. */
    public static List<Row> expanded(List<Row> rows) {
        if (!rows.stream()
                .allMatch(row -> row.size() == 3
                        && row.get(2).startsWith("{")
                        && row.get(2).endsWith("}"))) {
            return rows;
        }
        List<String> names = rows.stream()
                .flatMap(row -> entries(row).keySet().stream())
                .distinct()
                .limit(100)
                .toList();
        List<Row> expanded = new ArrayList<>(List.of(new TextRow(
                0, Stream.concat(Stream.of("from", "to"), names.stream()).toList(), Numbers.TYPED)));
        for (Row row : rows) {
            Map<String, String> own = entries(row);
            expanded.add(new TextRow(
                    row instanceof TextRow text ? text.line() : expanded.size(),
                    Stream.concat(
                                    Stream.of(row.get(0), row.get(1)),
                                    names.stream().map(name -> own.getOrDefault(name, "")))
                            .toList(),
                    new Numbers(Numbers.Mark.POINT, false, Format.NONE)));
        }
        return expanded;
    }

    private static Map<String, String> entries(Row row) {
        return ENTRY.matcher(row.get(2))
                .results()
                .collect(Collectors.toMap(
                        entry -> entry.group(1),
                        entry -> entry.group(2).replace("'", ""),
                        (one, other) -> other,
                        LinkedHashMap::new));
    }
}
