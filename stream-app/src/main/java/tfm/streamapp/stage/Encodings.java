package tfm.streamapp.stage;

import java.util.EnumMap;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import tfm.avro.Alert;
import tfm.avro.Answer;
import tfm.avro.Forecast;
import tfm.avro.ForecastRow;
import tfm.avro.Match;
import tfm.avro.Rejection;
import tfm.avro.Sample;
import tfm.avro.Score;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.Topic;
import tfm.catalog.registry.Registry;
import tfm.core.InputException;
import tfm.wire.codec.Confluent;
import tfm.wire.codec.SingleObject;
import tfm.wire.codec.WriterSchemas;
import tfm.wire.output.OutputFormat;
import tfm.wire.output.PlainJson;

/**
 * How records are read and written.
 *
 * @param ids under Confluent framing, the registered schema of each topic that users read
 */
public record Encodings(OutputFormat format, WriterSchemas schemas, Map<Topic, Integer> ids) {
    private static final Map<Topic, Class<? extends SpecificRecord>> PUBLISHED = new EnumMap<>(Map.of(
            Topic.FORECASTS,
            Forecast.class,
            Topic.FORECAST_ROWS,
            ForecastRow.class,
            Topic.ANSWERS,
            Answer.class,
            Topic.ALERTS,
            Alert.class,
            Topic.SCORES,
            Score.class,
            Topic.SAMPLES,
            Sample.class,
            Topic.MATCHES,
            Match.class,
            Topic.LAYOUTS,
            tfm.avro.Layout.class,
            Topic.REJECTED,
            Rejection.class));

    /** Registers the output schemas now, so that no output ever waits for the registry. */
    public static Encodings of(OutputFormat format, KafkaSettings kafka, @Nullable Registry registry) {
        Map<Topic, Integer> ids = new EnumMap<>(Topic.class);
        if (format == OutputFormat.CONFLUENT) {
            if (registry == null) {
                throw new InputException("the output format confluent needs --registry");
            }
            PUBLISHED.forEach((topic, type) ->
                    ids.put(topic, registry.register(kafka.name(topic) + "-value", Confluent.publishedSchema(type))));
        }
        return new Encodings(format, registry == null ? WriterSchemas.NONE : registry, ids);
    }

    /** What the services read themselves is single-object Avro, but for requests among those that users write as JSON. */
    byte[] encode(Topic topic, SpecificRecord record) {
        Integer id = ids.get(topic);
        if (id != null) {
            return Confluent.encode(id, record);
        }
        return format == OutputFormat.JSON && (PUBLISHED.containsKey(topic) || topic == Topic.REQUESTS)
                ? PlainJson.encode(record)
                : SingleObject.encode(record);
    }
}
