package tfm.streamapp.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tfm.avro.Alert;
import tfm.avro.CourseState;
import tfm.avro.SeriesState;
import tfm.catalog.report.RefitSummary;
import tfm.catalog.report.StreamStatus;
import tfm.core.definition.StreamDefinition;
import tfm.streamapp.recent.Rejected;
import tfm.streamapp.web.StreamOverview.Concern;

/** Each stream has a period of five minutes. */
class StreamOverviewTest {
    private static final Instant NOW = Instant.parse("2024-03-13T08:00:00Z");
    private static final Map<String, SeriesState> FRESH = Map.of("s", touched(14));

    @Test
    void alarmsComeBeforeWarningsAndThoseBeforeTheNames() {
        StreamOverview damaged =
                StreamOverview.damaged(new StreamStatus("z", 2, 0, null, List.of(), "a chunk is missing"));
        assertThat(Stream.of(
                                overview("b", "accepted", Map.of(), List.of(), List.of()),
                                overview("a", "rejected", FRESH, List.of(), List.of()),
                                overview("c", "failed", FRESH, List.of(), List.of()),
                                damaged,
                                overview("y", "failed", FRESH, List.of(alert("s", "jam")), List.of()))
                        .sorted(StreamOverview.BY_ATTENTION))
                .map(one -> one.status().name())
                .containsExactly("y", "z", "c", "a", "b");
    }

    @Test
    void threePeriodsWithoutAFrameAreSilence() {
        assertThat(concerns(FRESH, List.of(), List.of())).isEmpty();
        assertThat(concerns(Map.of("s", touched(16)), List.of(), List.of()))
                .containsExactly("WARNING Its frames have stopped coming.");
        assertThat(concerns(Map.of("s", touched(16), "t", touched(1)), List.of(), List.of()))
                .containsExactly("NOTE Frames have stopped in 1 of its 2 series.");
    }

    @Test
    void onlyItsOwnRejectionsOfTheLastHourCount() {
        assertThat(concerns(FRESH, List.of(), List.of(rejected("other", 1), rejected("roads", 61))))
                .isEmpty();
        assertThat(concerns(FRESH, List.of(), List.of(rejected("roads", 59))))
                .containsExactly("WARNING A record was rejected in the last hour: malformed.");
    }

    @Test
    void manyAlertsAreCounted() {
        assertThat(concerns(
                        FRESH,
                        IntStream.range(0, 9).mapToObj(i -> alert("s", "q" + i)).toList(),
                        List.of()))
                .hasSize(5)
                .endsWith("ALARM The alert 'q3' is firing.", "ALARM 5 more alerts are firing.");
    }

    private static List<String> concerns(
            Map<String, SeriesState> extents, List<Alert> firing, List<Rejected> rejections) {
        return overview("roads", "accepted", extents, firing, rejections).concerns().stream()
                .map((Concern one) -> one.severity() + " " + one.text())
                .toList();
    }

    private static StreamOverview overview(
            String name,
            String verdict,
            Map<String, SeriesState> extents,
            List<Alert> firing,
            List<Rejected> rejections) {
        RefitSummary refit = new RefitSummary("forecast", verdict, null, 300, NOW.toString(), "why");
        return StreamOverview.of(
                new StreamStatus(
                        name,
                        2,
                        2,
                        "5m",
                        List.of(new StreamStatus.TaskStatus("forecast", "abc", null, null, null, refit)),
                        null),
                StreamDefinition.parse("{name: " + name + ", domain: {grid: [1, 2]}, period: 5m, forecast: {}}"),
                new StreamOverview.Signs(extents, firing, rejections, NOW));
    }

    private static SeriesState touched(int minutesAgo) {
        return new SeriesState(
                new CourseState(Instant.EPOCH, 1L, 1L, 0, false, 2),
                0L,
                NOW.minusSeconds(60L * minutesAgo),
                1,
                List.of(),
                null,
                0L,
                0L,
                0L);
    }

    private static Alert alert(String series, String question) {
        return new Alert("roads", series, NOW, question, 0.9f, true, null);
    }

    private static Rejected rejected(String stream, int minutesAgo) {
        return new Rejected(NOW.minusSeconds(60L * minutesAgo), "tfm.frames", stream, "malformed", "");
    }
}
