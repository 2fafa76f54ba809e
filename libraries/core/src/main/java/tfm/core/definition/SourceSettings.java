package tfm.core.definition;

import static tfm.core.definition.SettingException.check;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A topic that the user already has, and the dotted paths of the fields in its records. */
public record SourceSettings(
        @Setting(help = "The topic's name. Its records are JSON, or Avro in a registry's framing.", required = true)
        String topic,

        @Setting(help = "The field of the time, as a dotted path. Default: the Kafka record's timestamp.") @Nullable
        String time,

        @Setting(help = "What a time that is a plain number counts: `s`, `ms`, `us` or `ns`.", fallback = "ms")
        EpochUnit timeUnit,

        @Setting(help = "The field of the series. Default: all records are of the series `default`.") @Nullable
        String series,

        @Setting(help = "For single readings: the field of the element's id. `$key` is the Kafka key.") @Nullable
        String element,

        @Setting(help = "For single readings: the field of the value, or `.` for a bare number.") @Nullable
        String value,

        @Setting(help = "For single readings: the field of the channel.") @Nullable
        String channel,

        @Setting(
                help =
                        "For whole frames: the field of an array, or of an object by element id. `.` is the record itself.")
        @Nullable
        String values,

        @Setting(
                help =
                        "The field of an array whose items are each read as a record. A record that is an array needs none.")
        @Nullable
        String batch,

        @Setting(help = "Records whose time is longer ago than this are backfill. Default: none are.") @Nullable
        Duration backfillAfter) {

    /** What a number of a time counts, from 1970. */
    public enum EpochUnit {
        S(ChronoUnit.SECONDS),
        MS(ChronoUnit.MILLIS),
        US(ChronoUnit.MICROS),
        NS(ChronoUnit.NANOS);

        private final ChronoUnit unit;

        EpochUnit(ChronoUnit unit) {
            this.unit = unit;
        }

        public Duration duration() {
            return unit.getDuration();
        }
    }

    public SourceSettings {
        check(
                topic.matches("[A-Za-z0-9._-]{1,249}"),
                "topic",
                "is '" + topic + "', but a topic's name takes letters, digits, . _ and -");
        check(
                values == null ? element != null && value != null : element == null && value == null && channel == null,
                "",
                "needs either element and value, or values");
    }

    /** For each field of a frame or a reading that is named, its path. */
    public SortedMap<String, String> paths() {
        SortedMap<String, String> paths = new TreeMap<>();
        BiConsumer<String, @Nullable String> add =
                (field, path) -> Optional.ofNullable(path).ifPresent(named -> paths.put(field, named));
        add.accept("time", time);
        add.accept("series", series);
        add.accept("element", element);
        add.accept("value", value);
        add.accept("channel", channel);
        add.accept("values", values);
        add.accept("batch", batch);
        return paths;
    }
}
