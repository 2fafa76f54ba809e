package tfm.streamapp.web;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import tfm.avro.RefitOutcome;
import tfm.catalog.CatalogSnapshot;
import tfm.catalog.CatalogStream;
import tfm.catalog.report.ModelSummary;
import tfm.catalog.report.StreamStatus;
import tfm.core.definition.Task;
import tfm.core.forecast.Baseline;
import tfm.core.forecast.Scenarios;
import tfm.core.forecast.WhatIf;
import tfm.core.model.Model;
import tfm.core.spectrum.Basis;
import tfm.core.tensor.Tensor;
import tfm.streamapp.recent.ReadModel;
import tfm.streamapp.recent.RecentSeries;
import tfm.streamapp.recent.SeriesSnapshot;
import tfm.streamapp.serve.ForecastRecords;

/** The routes behind the page that are about one stream. In each, {@code value} is the place in a frame of the chosen element and channel. */
@Path("/dashboard/{stream}")
@Produces(MediaType.APPLICATION_JSON)
public class StreamViewResource {
    /** The page's chart goes no further back. */
    private static final int COVARIATE_SLOTS = 288;

    private static final int SCENARIOS = 6;

    private final Backend backend;

    /** @param usual the point forecast from the same frame with nothing given, as [step][value] */
    public record WhatIfView(Fan forecast, float[][] usual, List<AnswerView> answers) {}

    /** @param paths as [member][step] */
    public record ScenarioPaths(long time, List<Long> times, List<float[]> paths) {}

    StreamViewResource(Backend backend) {
        this.backend = backend;
    }

    @GET
    @Path("network")
    public NetworkView network(@RestPath String stream) {
        CatalogStream defined = backend.stream(stream);
        return NetworkView.of(defined, backend.get().catalog().snapshot().sketch(defined));
    }

    @GET
    @Path("modes/{mode}")
    public float[] mode(@RestPath String stream, @RestPath int mode) {
        Basis basis = backend.stream(stream).signalStream().basis();
        if (mode < 0 || mode >= basis.modes()) {
            throw new NotFoundException("the modes of " + stream + " are 0 to " + (basis.modes() - 1));
        }
        return NetworkView.mode(basis, mode);
    }

    /** Without a series, it is of the first. */
    @GET
    @Path("view")
    public StreamView view(@RestPath String stream, @RestQuery @DefaultValue("") String series, @RestQuery int value) {
        CatalogStream defined = backend.stream(stream);
        Backend.Connected kafka = backend.get();
        CatalogSnapshot entries = kafka.catalog().snapshot();
        ReadModel.Listing listing = kafka.recent().listing();
        List<String> all = List.copyOf(listing.series(defined).keySet());
        String chosen = series.isEmpty() && !all.isEmpty() ? all.get(0) : series;
        Optional<RecentSeries> recent = kafka.recent().series(defined, chosen);
        Optional<SeriesSnapshot> snapshot = recent.flatMap(RecentSeries::snapshot);
        String model =
                kafka.catalog().serving(defined, Task.FORECAST).map(Model::id).orElse(Baseline.ID);
        int place = place(defined, value);
        return new StreamView(
                StreamStatus.of(kafka.catalog(), defined),
                NetworkView.id(defined, entries.sketch(defined)),
                all,
                chosen,
                ModelSummary.list(kafka.catalog(), defined),
                finished(entries, defined),
                snapshot.map(one -> new SeriesView(defined.signalStream(), one, place).live(model))
                        .orElse(null),
                AnswerView.of(recent.map(one -> one.answers(entries.definedAt(stream)))
                        .orElse(List.of())),
                listing.firing(defined, defined.definition()).stream()
                        .filter(alert -> alert.getSeries().equals(chosen))
                        .map(alert -> new StreamView.Firing(
                                alert.getQuestion(), alert.getTime().toEpochMilli()))
                        .toList(),
                snapshot.filter(one -> !defined.definition().covariates().isEmpty())
                        .map(one -> {
                            kafka.covariates().catchUp();
                            return CovariatePath.around(
                                    one.newest().time(),
                                    COVARIATE_SLOTS,
                                    defined.signalStream(),
                                    kafka.covariates().of(defined, chosen),
                                    defined.signalStream()
                                            .layout()
                                            .elements()
                                            .get(place / defined.definition().channels()));
                        })
                        .orElse(List.of()));
    }

    /** The body is that of the REST route. */
    @POST
    @Path("what-if")
    public WhatIfView whatIf(
            @RestPath String stream, @RestQuery @DefaultValue("") String series, @RestQuery int value, byte[] body) {
        CatalogStream defined = backend.stream(stream);
        Backend.Connected kafka = backend.get();
        WhatIfRequest request = WhatIfRequest.of(kafka.direct().parse(body), defined.signalStream());
        ForecastRecords records = request.records(kafka, defined, series);
        return backend.inTurn(() -> {
            Scenarios scenarios = records.draw(request.whatIf());
            return new WhatIfView(
                    Fan.of(records.forecast(scenarios), place(defined, value)),
                    records.draw(new WhatIf(request.whatIf().horizon(), new float[0][]), 0)
                            .point(),
                    AnswerView.of(records.answers(scenarios)));
        });
    }

    /** A few members from the newest frame. Forecasts keep none, so they are drawn for whoever looks. */
    @GET
    @Path("scenarios")
    public ScenarioPaths scenarios(
            @RestPath String stream, @RestQuery @DefaultValue("") String series, @RestQuery int value) {
        CatalogStream defined = backend.stream(stream);
        WhatIfRequest request = WhatIfRequest.of(JsonNodeFactory.instance.objectNode(), defined.signalStream());
        ForecastRecords records = request.records(backend.get(), defined, series);
        int count = Math.min(SCENARIOS, defined.definition().requireForecast().members());
        int place = place(defined, value);
        return new ScenarioPaths(
                records.time().toEpochMilli(),
                Fan.millis(IntStream.range(0, request.whatIf().horizon())
                        .mapToObj(records.origin()::time)
                        .toList()),
                Arrays.stream(backend.inTurn(() -> records.draw(request.whatIf(), count))
                                .members())
                        .map(member -> Tensor.floats(member.length, step -> member[step][place]))
                        .toList());
    }

    /** The page may still have the elements of an earlier definition. It then learns so from the answer, and asks again. */
    private static int place(CatalogStream stream, int value) {
        return Math.floorMod(value, stream.signalStream().values());
    }

    private static List<String> finished(CatalogSnapshot entries, CatalogStream stream) {
        return stream.definition().tasks().stream()
                .limit(1)
                .flatMap(task -> entries.outcomes(stream, task).stream())
                .map(RefitOutcome::getId)
                .filter(id -> stream.definition().tasks().stream()
                        .allMatch(task -> entries.outcome(stream, task, id).isPresent()))
                .toList();
    }
}
