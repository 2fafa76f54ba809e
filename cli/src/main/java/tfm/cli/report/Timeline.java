package tfm.cli.report;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Map;
import tfm.core.history.TimeGrid;

/** The slots of a series as the x axis of wide charts, in the stream's local time. */
record Timeline(TimeGrid grid, ZoneId zone) {
    private static final int WIDTH = 1040;

    /** Not a whole number, so that no label stands on the right edge. */
    private static final double TICKS = 5.5;

    Chart chart(String title) {
        return new Chart(title, "time (" + zone + ")", WIDTH);
    }

    /** For a chart whose x counts slots from {@code first}. */
    Map<String, Object> view(Chart chart, long first, long slots) {
        return chart.view(Math.max(1, Math.floor(slots / TICKS)), x -> text(grid.time(first + Math.round(x))));
    }

    /** As precise as the period needs. */
    String text(Instant time) {
        Duration period = grid.period();
        String pattern = period.toDays() > 0
                ? "uuuu-MM-dd"
                : period.toMinutes() > 0
                        ? "EEE uuuu-MM-dd HH:mm"
                        : period.toSeconds() > 0 ? "HH:mm:ss" : "HH:mm:ss.SSS";
        return DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH).format(time.atZone(zone));
    }
}
