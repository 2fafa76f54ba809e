package tfm.streamapp.openapi;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.models.OpenAPI;
import org.eclipse.microprofile.openapi.models.Operation;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.eclipse.microprofile.openapi.models.media.Schema.SchemaType;
import org.eclipse.microprofile.openapi.models.parameters.Parameter;
import org.eclipse.microprofile.openapi.models.responses.APIResponse;
import tfm.avro.Alert;
import tfm.avro.Answer;
import tfm.avro.Forecast;
import tfm.avro.Sample;
import tfm.catalog.report.ModelSummary;
import tfm.catalog.report.StreamStatus;
import tfm.service.HttpProblem;
import tfm.streamapp.web.ElementsResource;
import tfm.streamapp.web.ForecastsResource;
import tfm.streamapp.web.StreamsResource;

/**
 * Keeps the routes under {@code /api}, adds what they all share, and replaces the scanner's schemas. The scanner knows
 * neither the JSON of an Avro record nor which fields may be null.
 */
public final class ApiDocument implements OASFilter {
    /** A generated client has one class for each tag. */
    private static final String TAG = "Streams";

    private static final Map<String, String> PARAMETERS =
            Map.of("stream", "The stream's name.", "series", "One timeline of the stream.");

    /** It is that of a generated method's arguments: the stream, the series, and then the others by name. */
    private static final Comparator<Parameter> ORDER = Comparator.<Parameter>comparingInt(
                    parameter -> -List.of("series", "stream").indexOf(parameter.getName()))
            .thenComparing(Parameter::getName);

    @Override
    public Parameter filterParameter(Parameter parameter) {
        return parameter.getDescription() == null
                ? parameter.description(PARAMETERS.get(parameter.getName()))
                : parameter;
    }

    @Override
    public Operation filterOperation(Operation operation) {
        operation.getResponses().addAPIResponse("default", problem());
        if (operation.getParameters() != null) {
            operation.setParameters(
                    operation.getParameters().stream().sorted(ORDER).toList());
        }
        return operation.tags(List.of(TAG));
    }

    @Override
    public void filterOpenAPI(OpenAPI document) {
        List.copyOf(document.getPaths().getPathItems().keySet()).stream()
                .filter(path -> !path.startsWith("/api/"))
                .forEach(document.getPaths()::removePathItem);
        document.setTags(List.of(OASFactory.createTag().name(TAG)));
        // The empty requirement says that a service may have no token.
        document.setSecurity(List.of(
                OASFactory.createSecurityRequirement().addScheme("token"), OASFactory.createSecurityRequirement()));
        document.getComponents().setSchemas(schemas());
    }

    private static Map<String, Schema> schemas() {
        Map<String, Schema> schemas = new TreeMap<>(RequestSchemas.all());
        Stream.of(Forecast.SCHEMA$, Answer.SCHEMA$, Alert.SCHEMA$, Sample.SCHEMA$)
                .forEach(avro -> schemas.put(avro.getName(), AvroSchemas.of(avro)));
        Stream.of(
                        StreamStatus.class,
                        ModelSummary.class,
                        HttpProblem.class,
                        StreamsResource.StreamDetails.class,
                        StreamsResource.Receipt.class,
                        StreamsResource.QueuedRefit.class,
                        ForecastsResource.WhatIfOutcome.class,
                        ElementsResource.ForecastByElement.class,
                        ElementsResource.HistoryByElement.class)
                .forEach(new RecordSchemas(schemas)::add);
        Map<String, Schema> model = Objects.requireNonNull(schemas.get(ModelSummary.class.getSimpleName()))
                .getProperties();
        Stream.of("scores", "rivalScores")
                .forEach(name -> Objects.requireNonNull(model.get(name)).additionalPropertiesSchema(score()));
        return schemas;
    }

    /** The score that decides a verdict is kept even if it is not finite, and Jackson then writes it as text. */
    private static Schema score() {
        return Schemas.either(
                Schemas.number("double"),
                Schemas.of(SchemaType.STRING).enumeration(List.of("NaN", "Infinity", "-Infinity")));
    }

    private static APIResponse problem() {
        return OASFactory.createAPIResponse()
                .description("A problem, with the cause in 'detail', and for a bad record the code of its rejection in"
                        + " 'reason'. The status is 400 for wrong input, 401 without the token, 403 for another site's"
                        + " page, 404 for an unknown stream or series, 409 before the first generator, and 503 while"
                        + " Kafka is away.")
                .content(OASFactory.createContent()
                        .addMediaType(
                                HttpProblem.MEDIA_TYPE,
                                OASFactory.createMediaType().schema(Schemas.ref(HttpProblem.class.getSimpleName()))));
    }
}
