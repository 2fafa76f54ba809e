package tfm.io.infer;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.Durations;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Layout;
import tfm.core.history.TimeGrid;
import tfm.io.frames.FrameFile;

/**
 * What {@code init} understood, from a reading of all files under the new definition.
 *
 * @param ids the first few
 * @param from null if the files have no times
 * @param dropped rows that were taken for titles or units
 * @param merged rows that fall in the period of another
 * @param absent periods that have no row
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record InitSummary(
        int elements,
        List<String> ids,
        String period,
        int series,
        long frames,
        @Nullable String from,
        @Nullable String to,
        long dropped,
        long merged,
        long absent) {
    private static final int SHOWN_IDS = 5;

    static InitSummary of(StreamDefinition definition, Layout layout, List<FrameFile> files) {
        LongSummaryStatistics span = new LongSummaryStatistics();
        long[] rows = {0};
        long merged = 0;
        long absent = 0;
        for (FrameFile file : files) {
            List<Instant> times = new ArrayList<>();
            file.scan((time, values) -> ++rows[0] > 0 && (time == null || times.add(time)));
            if (!times.isEmpty()) {
                TimeGrid grid = new TimeGrid(Collections.min(times), definition.requirePeriod());
                long slots = times.stream().mapToLong(grid::slot).distinct().count();
                merged += times.size() - slots;
                absent += grid.slot(Collections.max(times)) + 1 - slots;
                times.forEach(time -> span.accept(time.toEpochMilli()));
            }
        }
        Function<Long, @Nullable String> local = millis -> span.getCount() == 0
                ? null
                : Instant.ofEpochMilli(millis).atZone(definition.zone()).format(DateTimeFormatter.ISO_OFFSET_DATE_TIME);
        return new InitSummary(
                layout.size(),
                layout.elements().stream().limit(SHOWN_IDS).toList(),
                Durations.format(definition.requirePeriod()),
                files.size(),
                rows[0] - merged,
                local.apply(span.getMin()),
                local.apply(span.getMax()),
                files.stream()
                        .mapToLong(file -> file.table().table().skippedRows())
                        .sum(),
                merged,
                absent);
    }
}
