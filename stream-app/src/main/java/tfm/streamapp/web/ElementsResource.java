package tfm.streamapp.web;

import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;
import tfm.avro.Forecast;
import tfm.catalog.CatalogStream;
import tfm.core.InputException;
import tfm.core.domain.Layout;
import tfm.streamapp.recent.SeriesSnapshot;
import tfm.streamapp.serve.StoredSeries;
import tfm.wire.input.Incoming;

/** The routes of the REST API that answer by element id, so that a client needs no layout. */
@Path("/api/streams")
@Produces(MediaType.APPLICATION_JSON)
public class ElementsResource {

    private final Backend backend;

    /** A part of a {@link Forecast}. */
    public record ForecastByElement(
            String stream,
            String series,

            Instant time,

            String model,

            int revision,

            List<Integer> steps,

            List<Instant> times,

            List<Double> levels,

            List<ElementForecast> elements) {}

    /** Of one channel of one element. */
    public record ElementForecast(
            String element, int channel, List<@Nullable Float> point, List<List<@Nullable Float>> quantiles) {}

    /** A series' newest frames. */
    public record HistoryByElement(String stream, String series, List<Instant> times, List<ElementHistory> elements) {}

    /** Of one channel of one element. */
    public record ElementHistory(String element, int channel, List<@Nullable Float> values) {}

    /** One channel of one element, and its place in a frame. */
    private record Column(String element, int channel, int index) {}

    ElementsResource(Backend backend) {
        this.backend = backend;
    }

    @GET
    @Path("{stream}/forecast/elements")
    public ForecastByElement forecast(
            @RestPath String stream,
            @RestQuery @DefaultValue(Incoming.DEFAULT_SERIES) String series,
            @RestQuery List<String> element,
            @RestQuery List<String> step) {
        CatalogStream defined = backend.stream(stream);
        List<String> ids = ids(defined, element);
        Forecast forecast =
                backend.get().series(defined, series).forecast().orElseThrow(() -> noForecast(stream, series, ""));
        Layout layout = defined.layout(forecast.getLayout()).orElseThrow(() -> noForecast(stream, series, ""));
        for (String id : ids) {
            if (!element.isEmpty() && layout.indexOf(id) < 0) {
                throw noForecast(stream, series, " of '" + id + "', which was added after its last one");
            }
        }
        int horizon = forecast.getTimes().size();
        List<Integer> steps = step.isEmpty()
                ? IntStream.rangeClosed(1, horizon).boxed().toList()
                : step.stream()
                        .map(text -> number("step", text, horizon))
                        .distinct()
                        .toList();
        return new ForecastByElement(
                stream,
                series,
                forecast.getTime(),
                forecast.getModel(),
                forecast.getRevision(),
                steps,
                steps.stream().map(one -> forecast.getTimes().get(one - 1)).toList(),
                forecast.getLevels(),
                columns(layout, ids).stream()
                        .map(column -> new ElementForecast(
                                column.element(),
                                column.channel(),
                                pick(forecast.getPoint(), steps, column),
                                forecast.getQuantiles().stream()
                                        .map(level -> pick(level, steps, column))
                                        .toList()))
                        .toList());
    }

    @GET
    @Path("{stream}/history")
    public HistoryByElement history(
            @RestPath String stream,
            @RestQuery @DefaultValue(Incoming.DEFAULT_SERIES) String series,
            @RestQuery List<String> element,
            @RestQuery @Nullable String count) {
        CatalogStream defined = backend.stream(stream);
        Layout layout = defined.signalStream().layout();
        List<Column> columns = columns(layout, ids(defined, element));
        int limit = StoredSeries.shown(defined.signalStream());
        int wanted = count == null ? limit : number("count", count, limit);
        List<SeriesSnapshot.Seen> recent = backend.get().series(defined, series).frames();
        List<SeriesSnapshot.Seen> frames = recent.subList(Math.max(0, recent.size() - wanted), recent.size());
        return new HistoryByElement(
                stream,
                series,
                frames.stream().map(SeriesSnapshot.Seen::time).toList(),
                columns.stream()
                        .map(column -> new ElementHistory(
                                column.element(),
                                column.channel(),
                                frames.stream()
                                        .map(frame -> finite(frame.readings()[column.index()]))
                                        .toList()))
                        .toList());
    }

    /** As the stream spells them today. All of them if none is asked for. */
    private static List<String> ids(CatalogStream stream, List<String> asked) {
        Layout layout = stream.signalStream().layout();
        for (String id : asked) {
            if (layout.indexOf(id) < 0) {
                throw new InputException("'%s' is not an element of %s, such as '%s'"
                        .formatted(id, stream.name(), layout.elements().get(0)));
            }
        }
        return asked.isEmpty()
                ? layout.elements()
                : asked.stream()
                        .map(id -> layout.elements().get(layout.indexOf(id)))
                        .distinct()
                        .toList();
    }

    /** Leaves out the ids that the layout lacks. */
    private static List<Column> columns(Layout layout, List<String> ids) {
        return ids.stream()
                .filter(id -> layout.indexOf(id) >= 0)
                .flatMap(id -> IntStream.range(0, layout.channels())
                        .mapToObj(channel -> new Column(id, channel, layout.indexOf(id) * layout.channels() + channel)))
                .toList();
    }

    /** @param values [step][value] */
    private static List<@Nullable Float> pick(List<List<Float>> values, List<Integer> steps, Column column) {
        return steps.stream()
                .map(step -> finite(values.get(step - 1).get(column.index())))
                .toList();
    }

    private static @Nullable Float finite(float value) {
        return Float.isFinite(value) ? value : null;
    }

    /** Parsed here, since JAX-RS answers a query parameter that is no number with a bare 404. */
    private static int number(String parameter, String text, int most) {
        int number = text.matches("\\d{1,9}") ? Integer.parseInt(text) : 0;
        if (number < 1 || number > most) {
            throw new InputException(
                    "'%s' is '%s', but must be a whole number from 1 to %d".formatted(parameter, text, most));
        }
        return number;
    }

    static NotFoundException noForecast(String stream, String series, String detail) {
        return new NotFoundException("the series '" + series + "' of " + stream + " has no recent forecast" + detail);
    }
}
