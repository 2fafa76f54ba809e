package tfm.io.domain;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tfm.core.definition.DomainSettings;
import tfm.io.table.Cells;
import tfm.io.table.Format;
import tfm.io.table.Header;
import tfm.io.table.Role;

/**
 * Which columns of a list hold an edge's ends and its value.
 *
 * @param named whether the first row names the ends, and so is a header
 */
record EdgeColumns(DomainTable listing, int from, int to, boolean named) {
    /** Two names that differ only in one of these pairs, around a word for a node, are the ends. */
    private static final List<String> PAIRS = List.of(
            "from to",
            "source target",
            "src dst",
            "origin destination",
            "start end",
            "upstream downstream",
            "init term",
            "f t",
            "u v",
            "i j",
            "0 1",
            "1 2",
            "a b");

    private static final String NODE =
            "(node|bus|station|stop|sensor|junction|vertex|region|roi|zone|site)?(id|name|no|code)?";
    private static final Pattern LINK_ID = Pattern.compile(
            "(edge|link|road|line|pipe|branch|rel|osm|way|segment)?(id|key|no)|index|name|edge|link|line|pipe|branch");
    private static final Pattern LENGTH = Pattern.compile(
            "(cost|dist|len|km|miles|meters|duration|seconds|minutes).*|.*(length|distance|time)(m|km|s|min)?|.*(km|miles|meters)");
    private static final Pattern STRENGTH =
            Pattern.compile(".*(weight|similarity|strength|affinity|corr|capacity|count|trips|conductance).*|w");

    static EdgeColumns of(DomainTable listing) {
        Header header = listing.header();
        Optional<EdgeColumns> known = header.given(Role.FROM).isPresent()
                ? Optional.of(new EdgeColumns(
                        listing, header.find(Role.FROM), header.find(Role.TO), header.isUsedBy(Role.FROM)))
                : byName(listing);
        if (known.isPresent()) {
            return known.get();
        }
        int link = header.given(Role.ID).isPresent() ? header.find(Role.ID) : -1;
        int[] columns = header.columns()
                .filter(column ->
                        column != link && (column > 0 || !listing.first().get(0).isEmpty()))
                .toArray();
        if (columns.length < 2) {
            throw listing.first().error(columns.length + " cells, but an edge is from, to and an optional value");
        } else if (columns.length > 3 || (columns.length == 3 && mayStartWithLink(listing, columns))) {
            Format format = listing.format();
            throw listing.first()
                    .error("it is not clear which of "
                            + listing.first().cells().stream().limit(8).toList()
                            + " are an edge's ends; name them 'from' and 'to'"
                            + format.hint(
                                    "with " + format.option(Role.TO.key(), "D") + " picks them, by name or number",
                                    Role.FROM.key(),
                                    "C"));
        }
        return new EdgeColumns(listing, columns[0], columns[1], false);
    }

    /** Names such as bus0 and bus1 could be a first edge, unless no other row has them. */
    static Optional<EdgeColumns> byName(DomainTable listing) {
        Header header = listing.header();
        if (Boolean.FALSE.equals(listing.format().settings().header())) {
            return Optional.empty();
        } else if (header.find(Role.FROM) >= 0 && header.find(Role.TO) >= 0) {
            return Optional.of(new EdgeColumns(listing, header.find(Role.FROM), header.find(Role.TO), true));
        }
        List<String> names =
                listing.first().cells().stream().limit(100).map(Cells::plain).toList();
        return PAIRS.stream()
                .map(pair -> pair.split(" ", -1))
                .flatMap(pair -> IntStream.range(0, names.size())
                        .mapToObj(from -> new EdgeColumns(
                                listing,
                                from,
                                otherEnd(names.get(from), pair[0], pair[1])
                                        .map(names::indexOf)
                                        .orElse(-1),
                                true)))
                .filter(ends -> ends.to >= 0 && listing.rows().size() > 1)
                .filter(ends -> Stream.concat(listing.below(ends.from), listing.below(ends.to))
                        .map(Cells::plain)
                        .noneMatch(id -> id.equals(names.get(ends.from)) || id.equals(names.get(ends.to))))
                .findFirst();
    }

    /** The column of the values, or -1. Unless one is given, a length comes first for distances. */
    int value(DomainSettings.Weights weights) {
        Header header = listing.header();
        if (header.given(Role.WEIGHT).isPresent()) {
            return header.find(Role.WEIGHT);
        }
        int found = named ? header.find(Role.WEIGHT) : -1;
        int link = header.given(Role.ID).isPresent() ? header.find(Role.ID) : -1;
        return Stream.of(
                        IntStream.concat(IntStream.of(found).filter(column -> column >= 0), header.columns())
                                .filter(column ->
                                        named && weights == DomainSettings.Weights.DISTANCE && isNamed(column, LENGTH)),
                        IntStream.of(found).filter(column -> column >= 0),
                        header.columns()
                                .filter(column ->
                                        column > Math.max(from, to) && column != link && !isNamed(column, LINK_ID)))
                .flatMapToInt(columns -> columns)
                .filter(column ->
                        !named || column == found || listing.below(column).anyMatch(Cells::isNumber))
                .findFirst()
                .orElse(-1);
    }

    /** What a column's name says of its values, if anything. */
    Optional<DomainSettings.Weights> meaning(int column) {
        return isNamed(column, LENGTH)
                ? Optional.of(DomainSettings.Weights.DISTANCE)
                : Optional.of(DomainSettings.Weights.VALUE).filter(value -> isNamed(column, STRENGTH));
    }

    private boolean isNamed(int column, Pattern names) {
        return names.matcher(Cells.plain(listing.first().get(column))).matches();
    }

    private static Optional<String> otherEnd(String name, String one, String other) {
        if (name.equals(one) && one.matches("[f01a]")) {
            return Optional.empty();
        } else if (name.matches(one + NODE)) {
            return Optional.of(other + name.substring(one.length()));
        }
        return Optional.of(name)
                .filter(own -> own.matches(NODE + one))
                .map(own -> own.substring(0, own.length() - one.length()) + other);
    }

    /** The first column has a new id in each row, and the third has nodes of the second. */
    private static boolean mayStartWithLink(DomainTable listing, int[] columns) {
        Set<String> second = listing.below(columns[1]).collect(Collectors.toSet());
        return listing.below(columns[0]).distinct().count() == listing.rows().size() - 1
                && listing.below(columns[2]).anyMatch(second::contains)
                && (listing.below(columns[0]).noneMatch(second::contains)
                        || LINK_ID.matcher(Cells.plain(listing.first().get(columns[0])))
                                .matches());
    }
}
