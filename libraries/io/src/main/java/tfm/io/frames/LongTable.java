package tfm.io.frames;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tfm.core.InputException;
import tfm.core.definition.ClockPeriods;
import tfm.core.definition.Durations;
import tfm.core.definition.ReadingSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Layout;
import tfm.core.history.TimeGrid;
import tfm.core.tensor.Tensor;
import tfm.io.table.Cells;
import tfm.io.table.Row;
import tfm.io.table.Table;

/** A table with a row for each reading. One in the order of time is streamed, and any other is gathered in memory. */
final class LongTable implements FrameTable {
    private static final int MOST_GAPS = 10_000;

    private final TableSample survey;
    private final TimeColumn time;
    private final LongColumns columns;
    private final Columns expected;
    private final int channels;

    /** Each id of the table, in the order of its first row. */
    private final Map<String, Integer> ids = new LinkedHashMap<>();

    /** For each of those, its element. */
    private final int[] elements;

    private final Duration period;
    private Instant earliest = Instant.MAX;
    private Duration lateness = Duration.ZERO;

    /** Whether readings that add up lie far from their slots. */
    private boolean spread;

    private interface Readings {
        boolean take(Row row, int id, Instant time);
    }

    /** A frame so far. */
    private record Open(Instant[] time, float[] values, int[] counts) {}

    /** Reads the table once, for its ids and the order of its times. */
    LongTable(TableSample survey, TimeColumn time, LongColumns columns) {
        this.survey = survey;
        this.time = time;
        this.columns = columns;
        expected = survey.expected();
        if (time.isIgnored()) {
            throw new InputException("the table has a row for each reading, so its times cannot be ignored");
        }
        channels = expected.layout() == null ? 1 : expected.layout().channels();
        period = overview();
        List<String> unknown =
                ids.keySet().stream().filter(id -> !expected.isElement(id)).toList();
        if (expected.layout() != null
                && !unknown.isEmpty()
                && (expected.named() || ids.size() != expected.layout().size())) {
            throw new InputException(
                    expected.named()
                            ? "the id " + expected.unknown(unknown.get(0))
                            : "the table has " + ids.size() + " ids, but " + expected.owner() + " has "
                                    + expected.layout().describe());
        }
        elements = unknown.isEmpty()
                ? ids.keySet().stream().mapToInt(expected::indexOf).toArray()
                : IntStream.range(0, ids.size()).toArray();
    }

    @Override
    public Table table() {
        return survey.table();
    }

    @Override
    public int values() {
        return expected.layout() == null ? ids.size() : expected.values();
    }

    @Override
    public Optional<List<String>> names() {
        return Optional.of(List.copyOf(ids.keySet()))
                .filter(own -> !own.stream().allMatch(expected::isElement));
    }

    @Override
    public boolean hasTimes() {
        return time.givesTimes();
    }

    @Override
    public String describe() {
        long silent = values() / channels - Arrays.stream(elements).distinct().count();
        return "%s; a row for each reading, with ids in %s and values in %s; %s%s%s%s%s"
                .formatted(
                        survey.table().describe(),
                        survey.header().describe(columns.element(), time.hasHeader()),
                        Arrays.stream(columns.values())
                                .mapToObj(column -> survey.header().describe(column, time.hasHeader()))
                                .collect(Collectors.joining(" and ")),
                        time.describe(),
                        expected.layout() == null ? twins() : "",
                        expected.layout() != null && names().isPresent()
                                ? "; the domain has no ids, so these are its elements in the order of their first rows"
                                : "",
                        silent > 0 ? "; " + silent + " elements have no row" : "",
                        spread
                                ? "; the times lie all over their periods and round to the nearest, so for raw events set readings.events"
                                : "");
    }

    @Override
    public void scan(Visitor visitor) {
        Visitor guarded = time.guarding(visitor);
        NavigableMap<Long, Open> open = new TreeMap<>();
        TimeGrid grid = new TimeGrid(earliest, period);
        boolean[] goesOn = {true};
        float silent = expected.combining() == null
                ? Float.NaN
                : expected.combining().readings().silent();
        LongConsumer closeBefore = slot -> {
            while (goesOn[0] && !open.isEmpty() && open.firstKey() < slot) {
                Open frame = open.pollFirstEntry().getValue();
                goesOn[0] = guarded.visit(frame.time[0], frame.values);
            }
        };
        readings((row, id, when) -> {
            Open frame = open.computeIfAbsent(
                    grid.slot(when),
                    slot -> new Open(new Instant[] {when}, Tensor.floats(values(), i -> silent), new int[values()]));
            frame.time[0] = when.isBefore(frame.time[0]) ? when : frame.time[0];
            fill(frame.values, frame.counts, elements[id], row);
            closeBefore.accept(grid.slot(when.minus(lateness)));
            return goesOn[0];
        });
        closeBefore.accept(Long.MAX_VALUE);
    }

    /** Without a stream, nothing says whether two such ids are a slip of the hand. */
    private String twins() {
        Set<String> seen = new HashSet<>();
        return ids.keySet().stream()
                .filter(id -> !seen.add(Layout.spelling(id).toLowerCase(Locale.ROOT)))
                .findFirst()
                .map(id -> "; the id " + Cells.shown(id)
                        + " differs from another only in letter case or spaces, and counts as an element of its own")
                .orElse("");
    }

    /** Finds the earliest time, and how far a row lags behind the newest at most. Returns the width of a frame. */
    private Duration overview() {
        Instant[] newest = {Instant.MIN};
        Map<Integer, NavigableSet<Instant>> own = new HashMap<>();
        int[] kept = {0};
        readings((row, id, when) -> {
            earliest = when.isBefore(earliest) ? when : earliest;
            newest[0] = when.isAfter(newest[0]) ? when : newest[0];
            lateness = Collections.max(List.of(lateness, Duration.between(when, newest[0])));
            spread |= isFarFromItsSlot(when);
            if (id < 3 && kept[0]++ < MOST_GAPS) {
                own.computeIfAbsent(id, key -> new TreeSet<>()).add(when);
            }
            return true;
        });
        if (ids.isEmpty()) {
            throw new InputException("the file holds a header and no readings");
        }
        return expected.period() != null && time.givesTimes()
                ? expected.period()
                : own.values().stream()
                        .map(List::copyOf)
                        .flatMap(times -> Steps.usual(times).stream())
                        .min(Comparator.naturalOrder())
                        .orElse(Duration.ofMillis(1));
    }

    private boolean isFarFromItsSlot(Instant when) {
        Duration step = expected.period();
        if (step == null
                || expected.combining() == null
                || !expected.combining().readings().accumulates()) {
            return false;
        }
        TimeGrid grid = new TimeGrid(earliest, step);
        return Duration.between(grid.time(grid.slot(when)), when).abs().compareTo(step.dividedBy(4)) > 0;
    }

    private void readings(Readings taker) {
        Map<Long, Instant> previous = new HashMap<>();
        boolean[] skip = {time.hasHeader()};
        Optional<ClockPeriods> periods = Optional.ofNullable(expected.combining())
                .filter(definition -> time.givesTimes())
                .flatMap(ReadingSettings::periods);
        survey.table().scan(row -> {
            if (skip[0] || row.isBlank()) {
                skip[0] = false;
                return true;
            }
            int id = ids.computeIfAbsent(row.id(columns.element()), added -> ids.size());
            if (ids.size() > StreamDefinition.MAX_VALUES) {
                throw row.error("the table has more than the limit of " + StreamDefinition.MAX_VALUES + " ids");
            }
            long value = (long) id * channels + channel(row);
            Instant when = time.read(row, previous.get(value));
            previous.put(value, when);
            return taker.take(row, id, periods.map(clock -> clock.start(when)).orElse(when));
        });
    }

    private int channel(Row row) {
        double channel = columns.channel() < 0 ? 0 : row.number(columns.channel());
        if (!(channel >= 0 && channel < channels && channel == Math.rint(channel))) {
            throw row.error("the channel is " + Cells.shown(row.get(columns.channel())) + ", but must be from 0 to "
                    + (channels - 1));
        }
        return (int) channel;
    }

    /** Two values for one time may be two series or two quantities, and either choice could be the wrong one. */
    private void fill(float[] frame, int[] counts, int element, Row row) {
        StreamDefinition combining = expected.combining();
        for (int i = 0; i < columns.values().length; i++) {
            int index = element * channels + channel(row) + i;
            float value = (float) row.number(columns.values()[i]);
            if (combining != null) {
                frame[index] = ReadingSettings.counts(combining, value)
                        ? combining.readings().combined(frame[index], value, ++counts[index])
                        : frame[index];
                continue;
            }
            if (!Float.isNaN(value) && !Float.isNaN(frame[index]) && frame[index] != value) {
                throw row.error(
                        "%s has the value %s, but had %s within the same %s; a file holds one series, with one reading of an element in each period, unless the definition has readings.combine"
                                .formatted(
                                        Cells.shown(row.get(columns.element())),
                                        value,
                                        frame[index],
                                        time.givesTimes() ? Durations.format(period) : "step"));
            }
            frame[index] = Float.isNaN(value) ? frame[index] : value;
        }
    }
}
