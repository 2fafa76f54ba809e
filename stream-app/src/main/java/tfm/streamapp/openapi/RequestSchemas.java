package tfm.streamapp.openapi;

import static tfm.streamapp.openapi.Schemas.either;
import static tfm.streamapp.openapi.Schemas.integer;
import static tfm.streamapp.openapi.Schemas.list;
import static tfm.streamapp.openapi.Schemas.map;
import static tfm.streamapp.openapi.Schemas.nullable;

import java.math.BigDecimal;
import java.util.Map;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.eclipse.microprofile.openapi.models.media.Schema.SchemaType;
import tfm.wire.input.Incoming;

/** The bodies that the routes take. Their JSON has more forms than the Avro records, and a null field counts as absent. */
final class RequestSchemas {
    private static final String VALUES =
            " A list in the order of the stream's ids, or an object by id, with a list for each id if there are channels.";
    private static final String TIME =
            " ISO 8601 text, in the stream's zone if it has no offset, or a number of epoch milliseconds.";
    private static final String STEPS =
            " Each has one number for all steps, or a list by step with null where nothing changes.";

    private RequestSchemas() {}

    static Map<String, Schema> all() {
        return Map.of(
                "Frame", frame(), "Covariates", covariates(), "SamplesRequest", samples(), "WhatIfRequest", whatIf());
    }

    private static Schema frame() {
        Schema body = object("The values of all elements at one time.");
        add(body, "values", values(), "The readings. Null is missing." + VALUES);
        add(body, "series", nullable(series()), "One timeline of the stream. Default: 'default'.");
        add(body, "time", nullable(time()), "When they were read. Default: now." + TIME);
        add(
                body,
                "backfill",
                nullable(Schemas.of(SchemaType.BOOLEAN)),
                "Store and learn from this frame, but give it no forecast, score, match or samples.");
        return body;
    }

    private static Schema covariates() {
        Schema body = object("Numbers that are known ahead. A later record replaces the values that it names.");
        add(body, "time", time(), "From when the values hold. It may lie ahead." + TIME);
        add(
                body,
                "values",
                map(reading()).minProperties(1),
                "By name, such as 'rain', or 'works:st15' for one element. Null is unknown.");
        add(body, "series", nullable(series()), "One timeline of the stream. Default: all of them.");
        return body;
    }

    private static Schema samples() {
        Schema body = object("Asks for samples of a stream.");
        add(body, "count", integer("int32").minimum(BigDecimal.ONE), "How many samples.");
        add(body, "seed", nullable(integer("int64")), "From 0 to below 2^53. Default: a random one.");
        add(body, "observed", nullable(values()), "Values for every sample to keep. Null is drawn." + VALUES);
        add(body, "level", nullable(values()), "Under 'scaling: recent', the mean of each value." + VALUES);
        add(body, "unit", nullable(values()), "Under 'scaling: recent', the deviation of each value." + VALUES);
        return body;
    }

    private static Schema whatIf() {
        Schema body = object("What a forecast is to assume. Any other field is refused.");
        add(
                body,
                "given",
                nullable(map(numbers())),
                "Future values by element id, or by 'id:channel' if there are channels." + STEPS);
        add(body, "covariates", nullable(map(numbers())), "Other covariates, by name." + STEPS);
        add(
                body,
                "horizon",
                nullable(integer("int32")).minimum(BigDecimal.ONE),
                "How many steps, up to eight times the stream's horizon. Default: the stream's.");
        add(body, "seed", nullable(integer("int64")), "Default: that of the live forecast.");
        return body;
    }

    private static Schema values() {
        return either(list(reading()), map(numbers()));
    }

    private static Schema numbers() {
        return either(list(reading()), reading());
    }

    private static Schema reading() {
        return nullable(Schemas.number("float"));
    }

    private static Schema time() {
        return either(Schemas.of(SchemaType.STRING), Schemas.of(SchemaType.NUMBER));
    }

    private static Schema series() {
        return Schemas.of(SchemaType.STRING).minLength(1).maxLength(Incoming.LONGEST_NAME);
    }

    private static Schema object(String description) {
        return Schemas.of(SchemaType.OBJECT).description(description);
    }

    private static void add(Schema body, String name, Schema field, String description) {
        Schemas.addField(body, name, field.description(description));
    }
}
