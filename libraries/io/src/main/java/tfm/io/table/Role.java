package tfm.io.table;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** What a column may stand for: the key that says so, and the {@link Cells#plain} names that do, the surest first. */
public enum Role {
    TIME(
            "timeColumn",
            "(timestamp|datetimes?|date|time|ts|ds|epoch|unixtime|zeit|datum|zeitstempel)(utc|local|s|secs?|seconds|ms|millis)?"),
    /** Counts the frames, in place of a time. */
    STEP("timeColumn", "t|tr|frame|volume|step|timepoint|timestep|timeidx"),
    /** The ids in a table with a row for each reading. */
    ELEMENT(
            "elementColumn",
            "(sensor|element|detector|station|node|region|roi|edge|link|site|location|variable|parcel|entity)(id|name|no|number)?|id|name|(unique|item|series)id"),
    /** Its readings. */
    VALUE("feature", "value|val|reading"),
    /** The ids in a list of nodes or points. */
    ID(
            "idColumn",
            "sensorid nodeid detectorid stationid id node sensor detector station region roi name label ids|nodes|sensors|stations|regions|rois|names|labels"),
    FROM("fromColumn", "from source src origin start fromid fromnode fromsensor sourceid node1 nodea upstream"),
    TO("toColumn", "to target dst destination end toid tonode tosensor targetid node2 nodeb downstream"),
    WEIGHT("weightColumn", "weight cost distance dist length value"),
    COORDINATES("coordinateColumns", "x|y|z|lat|latitude|lon|lng|long|longitude"),
    /** Such a column is seldom a sensor, so the user is asked about it. */
    IGNORED(
            "ignoreColumns",
            "year|yr|month|mnth|quarter|week|day|doy|dayof(week|year|month)|weekday|dow|hour|hourending|minute|.*period|interval|time|timestamp|date|epoch|unix.*|(is)?(holiday|weekend)|remarks?|comments?|notes?|quality|qc|flags?|status|total|sum");

    private final String key;

    @SuppressWarnings("ImmutableEnumChecker") // The list is unmodifiable.
    private final List<Pattern> names;

    Role(String key, String names) {
        this.key = key;
        this.names = Arrays.stream(names.split(" ", -1)).map(Pattern::compile).toList();
    }

    public String key() {
        return key;
    }

    /** Whether a header's cell is one of its names. */
    public boolean isName(String cell) {
        return rank(cell) >= 0;
    }

    /** 0 for its surest name, and -1 for a cell that is none. */
    int rank(String cell) {
        String plain = Cells.plain(cell);
        return IntStream.range(0, names.size())
                .filter(i -> names.get(i).matcher(plain).matches())
                .findFirst()
                .orElse(-1);
    }
}
