package tfm.catalog.client;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;
import tfm.catalog.registry.Registry;
import tfm.catalog.registry.RegistryAccess;
import tfm.catalog.registry.RegistryApi;
import tfm.core.Failures;
import tfm.core.InputException;

/**
 * How to reach Kafka, and the prefix of all topics, groups and transactional ids. Every client is made here.
 *
 * @param overrides the user's client settings, such as TLS and SASL
 * @param registry the URL of a schema registry, which may hold a password
 */
public record KafkaSettings(
        String bootstrap,
        String prefix,
        Map<String, String> overrides,
        @Nullable String registry) implements Clients {
    public static final String DEFAULT_BOOTSTRAP = "127.0.0.1:9092";
    public static final String DEFAULT_PREFIX = "tfm.";

    private static final String REGISTRY_URL = "schema.registry.url";

    public KafkaSettings {
        if (!prefix.matches("[A-Za-z0-9._-]{0,100}")) {
            throw new InputException("the prefix is '" + prefix + "', but takes up to 100 letters, digits, . _ and -");
        }
        if (!bootstrap.matches("\\s*[^\\s,]+:\\d{1,5}(\\s*,\\s*[^\\s,]+:\\d{1,5})*\\s*")) {
            throw new InputException(
                    "the bootstrap address is '" + bootstrap + "', but must be HOST:PORT, or several with commas");
        }
        overrides = Map.copyOf(overrides);
        registry = registry == null || registry.isBlank() ? null : registry;
        if (registry != null) {
            RegistryApi.address(registry);
        }
    }

    /** Without a schema registry. */
    public KafkaSettings(String bootstrap, String prefix, Map<String, String> overrides) {
        this(bootstrap, prefix, overrides, null);
    }

    /** With the client settings of a properties file, if there is one. It also gives the addresses that are null or blank here. */
    public static KafkaSettings of(
            @Nullable String bootstrap, String prefix, @Nullable Path file, @Nullable String registry) {
        Properties properties = new Properties();
        if (file != null) {
            try (Reader reader = Files.newBufferedReader(file)) {
                properties.load(reader);
            } catch (IOException | IllegalArgumentException e) {
                throw new InputException(file + ": cannot be read as Kafka client properties", e);
            }
        }
        allowOauthPlaces(properties);
        return new KafkaSettings(
                bootstrap != null && !bootstrap.isBlank()
                        ? bootstrap
                        : properties
                                .getProperty(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, DEFAULT_BOOTSTRAP)
                                .replaceAll("\\w+://", "")
                                .strip(),
                prefix,
                properties.stringPropertyNames().stream()
                        .collect(Collectors.toMap(key -> key, properties::getProperty)),
                registry != null && !registry.isBlank()
                        ? registry
                        : properties
                                .getProperty(REGISTRY_URL, "")
                                .split(",", -1)[0]
                                .strip());
    }

    /** Kafka uses only the endpoints and key files that the JVM lists, for servers that take settings from strangers. This file is the operator's own, and a list of theirs stays. */
    private static void allowOauthPlaces(Properties properties) {
        String endpoint = properties.getProperty(SaslConfigs.SASL_OAUTHBEARER_TOKEN_ENDPOINT_URL);
        if (endpoint != null) {
            System.getProperties().putIfAbsent("org.apache.kafka.sasl.oauthbearer.allowed.urls", endpoint.strip());
        }
        String files = Stream.of(
                        SaslConfigs.SASL_OAUTHBEARER_ASSERTION_FILE,
                        SaslConfigs.SASL_OAUTHBEARER_ASSERTION_PRIVATE_KEY_FILE,
                        SaslConfigs.SASL_OAUTHBEARER_ASSERTION_TEMPLATE_FILE)
                .map(properties::getProperty)
                .filter(Objects::nonNull)
                .map(String::strip)
                .collect(Collectors.joining(","));
        if (!files.isEmpty()) {
            System.getProperties().putIfAbsent("org.apache.kafka.sasl.oauthbearer.allowed.files", files);
        }
    }

    /** With one more client setting, unless the user has given it. */
    public KafkaSettings withDefault(String key, String value) {
        Map<String, String> more = new HashMap<>(overrides);
        more.putIfAbsent(key, value);
        return new KafkaSettings(bootstrap, prefix, more, registry);
    }

    public String name(Topic topic) {
        return prefix + topic.suffix();
    }

    /** The Streams application id, which is also its consumer group. */
    public String streamAppGroup() {
        return prefix + "stream-app";
    }

    /** A topic of ours, as the stream-app reads it. */
    public TopicGroup topicGroup(Topic topic) {
        return new TopicGroup(name(topic), streamAppGroup());
    }

    /** Empty if none is configured. It connects only when it is used. */
    public Optional<Registry> openRegistry() {
        return Optional.ofNullable(registry).map(url -> new Registry(url, overrides, InstantSource.system()));
    }

    public String trainerGroup() {
        return prefix + "trainer";
    }

    /** What all clients share. */
    public Map<String, Object> common() {
        Map<String, Object> config = new HashMap<>(overrides);
        config.keySet().removeIf(RegistryAccess::isRegistryKey);
        config.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, bootstrap);
        return config;
    }

    @Override
    public Admin admin() {
        return LoginJars.visibleTo(() -> Admin.create(common()));
    }

    @Override
    public KafkaProducer<String, byte[]> producer() {
        Map<String, Object> config = common();
        config.putIfAbsent(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, Topic.MAX_RECORD_BYTES);
        config.putIfAbsent(ProducerConfig.BATCH_SIZE_CONFIG, 256 << 10);
        return LoginJars.visibleTo(
                () -> new KafkaProducer<>(config, new StringSerializer(), new ByteArraySerializer()));
    }

    @Override
    public <K> KafkaConsumer<K, byte[]> consumer(Map<String, Object> own, Deserializer<K> keys) {
        return LoginJars.visibleTo(() -> new KafkaConsumer<>(consumerConfig(own), keys, new ByteArrayDeserializer()));
    }

    private Map<String, Object> consumerConfig(Map<String, Object> own) {
        Map<String, Object> config = common();
        config.remove(ConsumerConfig.GROUP_ID_CONFIG);
        config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        config.putAll(own);
        return config;
    }

    /** Leaves out the overrides and the registry, which may hold passwords. */
    @Override
    public String toString() {
        return "Kafka at " + bootstrap + " with the prefix '" + prefix + "'";
    }

    /** A client's failure with its deepest cause. Kafka quotes the words of a JAAS line that it cannot parse, so that message is replaced. */
    String explain(KafkaException failure) {
        List<String> messages = Failures.chain(failure)
                .map(Throwable::getMessage)
                .filter(Objects::nonNull)
                .filter(message -> !message.startsWith("Failed to create new"))
                .toList();
        if (Failures.chain(failure)
                .flatMap(cause -> Arrays.stream(cause.getStackTrace()))
                .anyMatch(place -> place.getClassName().endsWith(".JaasConfig"))) {
            return "sasl.jaas.config is not valid; it takes a login module, 'required', options as name=\"value\", and a semicolon";
        }
        return messages.isEmpty()
                ? failure.toString()
                : Stream.of(messages.get(0), messages.get(messages.size() - 1))
                        .distinct()
                        .collect(Collectors.joining(": "));
    }
}
