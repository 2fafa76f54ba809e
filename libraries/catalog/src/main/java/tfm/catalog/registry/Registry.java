package tfm.catalog.registry;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.HttpURLConnection;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tfm.core.InputException;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.Reason;
import tfm.wire.codec.SchemaId;
import tfm.wire.codec.WriterSchemas;

/** A schema registry, with what it has answered kept. It is safe to share between threads. */
public final class Registry implements WriterSchemas {
    private static final Logger LOG = LoggerFactory.getLogger(Registry.class);
    private static final int NO_SUCH_SCHEMA = 40403;
    private static final Set<Integer> REFUSED_SCHEMA = Set.of(409, 40901, 422, 42201);

    /** Junk that starts with a zero byte has any id. */
    private static final int MOST_KEPT = 10_000;

    private static final Duration BETWEEN_TRIES = Duration.ofSeconds(3);

    private final RegistryApi api;
    private final InstantSource clock;
    private final Map<SchemaId, Known> known = new ConcurrentHashMap<>();
    private volatile @Nullable Outage outage;

    /** A schema, or why records of this id cannot be read. */
    private record Known(Optional<Schema> schema, @Nullable String problem, Instant asked) {}

    private record Outage(String cause, Instant lastTry) {}

    /** The properties are Kafka's, which may hold the registry's credentials. */
    public Registry(String url, Map<String, String> properties, InstantSource clock) {
        api = new RegistryApi(url, properties);
        this.clock = clock;
    }

    @Override
    public Optional<Schema> find(SchemaId id) {
        Known answer = Objects.requireNonNullElseGet(known.get(id), () -> ask(id));
        if (answer.problem != null) {
            throw new BadRecordException(Reason.UNKNOWN_SCHEMA, answer.problem);
        }
        return answer.schema;
    }

    /** Whether {@link #find} can now answer without the registry. An id that it lacked may have come since. */
    public boolean prepare(SchemaId id) {
        Known answer = known.get(id);
        if (answer != null && (answer.problem == null || isRecent(answer.asked, 1))) {
            return true;
        }
        Outage last = outage;
        if (last != null && isRecent(last.lastTry, 1)) {
            return false;
        }
        try {
            ask(id);
            outage = null;
            return true;
        } catch (RegistryException e) {
            if (last == null) {
                LOG.warn("Records wait, since {}", e.getMessage());
            }
            outage = new Outage(String.valueOf(e.getMessage()), clock.instant());
            return false;
        }
    }

    /** Why {@link #prepare} has been failing, if it has. */
    public Optional<String> trouble() {
        return Optional.ofNullable(outage)
                .filter(last -> isRecent(last.lastTry, 5))
                .map(Outage::cause);
    }

    /** The schema's id under a subject. It is looked up first, so that reading rights are enough once it is there. */
    public int register(String subject, String schema) {
        RegistryApi.Answer answer = api.post("/subjects/" + subject, schema);
        answer = answer.body().has("id") ? answer : api.post("/subjects/" + subject + "/versions", schema);
        if (REFUSED_SCHEMA.contains(answer.code())) {
            throw new InputException(
                    "the registry does not take our schema for the subject " + subject + ": " + answer.describe());
        }
        if (!answer.body().path("id").isInt()) {
            throw api.failure(answer.describe());
        }
        return answer.body().path("id").asInt();
    }

    /** Some registries refuse a subject that the schema is not registered under. */
    private RegistryApi.Answer fetch(SchemaId id) {
        String path = (id.isGuid() ? "/schemas/guids/" : "/schemas/ids/") + id.text();
        RegistryApi.Answer answer = api.get(id.subject() == null ? path : path + "?subject=" + id.subject());
        return id.subject() == null || answer.body().has("schema") ? answer : api.get(path);
    }

    /** For a number only the registry's own code means an unknown schema, since a wrong path gives 404 too. An older registry has no path for GUIDs. */
    private Known ask(SchemaId id) {
        RegistryApi.Answer answer = fetch(id);
        boolean unknown =
                answer.code() == NO_SUCH_SCHEMA || (id.isGuid() && answer.code() == HttpURLConnection.HTTP_NOT_FOUND);
        if (!unknown && !answer.body().has("schema")) {
            throw api.failure(answer.describe());
        }
        if (known.size() >= MOST_KEPT) {
            known.values().removeIf(one -> one.problem != null);
        }
        Known read =
                unknown ? unusable("the registry has no schema with the id " + id.text()) : read(id, answer.body());
        known.put(id, read);
        return read;
    }

    private Known read(SchemaId id, JsonNode entry) {
        String type = entry.path("schemaType").asText("AVRO");
        if (!type.equals("AVRO")) {
            return type.equals("JSON")
                    ? new Known(Optional.empty(), null, clock.instant())
                    : unusable("the schema " + id.text() + " is " + type + ", but only Avro and JSON are read");
        }
        try {
            Schema schema = new Schema.Parser(NameValidator.NO_VALIDATION)
                    .setValidateDefaults(false)
                    .parse(entry.path("schema").asText());
            return new Known(Optional.of(schema), null, clock.instant());
        } catch (RuntimeException e) {
            // Avro's parser throws several kinds, and none of them may stop a consumer.
            return unusable("the schema " + id.text()
                    + (entry.path("references").isEmpty()
                            ? " is not valid Avro: " + e.getMessage()
                            : " refers to others, but must stand alone"));
        }
    }

    private Known unusable(String problem) {
        return new Known(Optional.empty(), problem, clock.instant());
    }

    private boolean isRecent(Instant time, int tries) {
        return clock.instant().isBefore(time.plus(BETWEEN_TRIES.multipliedBy(tries)));
    }
}
