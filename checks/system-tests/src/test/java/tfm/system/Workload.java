package tfm.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.TreeMap;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import tfm.avro.Frame;
import tfm.avro.Reading;
import tfm.avro.Rejection;
import tfm.avro.Request;
import tfm.catalog.client.Topic;
import tfm.core.tensor.Tensor;
import tfm.wire.codec.Floats;
import tfm.wire.codec.SingleObject;

/** Seeded input for the stream {@code kept}, and the account of what became of each record. */
final class Workload implements AutoCloseable {
    static final String DEFINITION = Formats.DEFINITION + """
      covariates: [rain]
      questions:
        total: {combine: sum}
        fast: {elements: [1], combine: mean, steps: mean, above: %s, alert: 0.6}
      """.formatted(usualSpeed());

    private static final List<String> SERIES = List.of("a", "b", "c", "d");

    /** Those that are sent as frames, and the one of single readings. */
    static final int ALL_SERIES = SERIES.size() + 1;

    private static final int SAMPLES = 5;
    private static final int MOST_ROUNDS = 50_000;

    /** Nothing, cut-off JSON, Avro without framing, a schema id without a registry, and an array that claims two billion items. */
    private static final List<byte[]> JUNK = Arrays.asList(
            null,
            new byte[0],
            "{\"stream\":\"kept\",\"val".getBytes(UTF_8),
            new byte[] {8, 'k', 'e', 'p', 't'},
            new byte[] {0, 0, 0, 0, 9, 1},
            HexFormat.of()
                    .parseHex(HexFormat.of()
                                    .formatHex(
                                            SingleObject.encode(new Frame("kept", null, null, List.of(), null)), 0, 17)
                            + "80d0acf30e"));

    private final Stack stack;
    private final KafkaProducer<String, byte[]> producer;
    private final float[][] frames = Formats.frames(4, MOST_ROUNDS + SERIES.size());
    private final List<Future<RecordMetadata>> junk = new ArrayList<>();
    private final List<Future<RecordMetadata>> good = new ArrayList<>();
    private final Map<String, Integer> requested = new HashMap<>();
    private int rounds;

    Workload(Stack stack) {
        this.stack = stack;
        producer = stack.kafka.producer();
        // Otherwise it would depend on timing whether a forecast lacks the rain of its steps.
        Stream.of(-1, 2 * MOST_ROUNDS)
                .forEach(row -> send(
                        Topic.COVARIATES,
                        "kept",
                        new tfm.avro.Covariates("kept", null, Formats.time(row), Map.of("rain", 0f))));
        producer.flush();
    }

    /** Covariates, a frame of each series, a frame of single readings, a request, and a bad record. */
    synchronized void round() {
        Instant time = Formats.time(rounds);
        send(Topic.COVARIATES, "kept", new tfm.avro.Covariates("kept", null, time, Map.of("rain", rounds % 3f)));
        for (String series : SERIES) {
            float[] values = frames[rounds + SERIES.indexOf(series)];
            if (versions(series, rounds) == 1) {
                send(Topic.FRAMES, series, new Frame("kept", series, time, Floats.list(values), null));
            } else if (series.equals("c")) {
                List.of(List.of(0, 1, 2), List.of(3, 4, 5)).forEach(part -> sendById(series, time, values, part));
            } else {
                send(
                        Topic.FRAMES,
                        series,
                        new Frame(
                                "kept",
                                series,
                                time,
                                Floats.list(Tensor.floats(values.length, i -> values[i] + (i == 4 ? 7 : 0))),
                                null));
                sendById(series, time, values, List.of(4));
            }
        }
        for (int sensor = 0; sensor < Formats.SENSORS; sensor++) {
            send(
                    Topic.READINGS,
                    "sensor-" + sensor,
                    new Reading("kept", "single", time, Integer.toString(sensor), frames[rounds][sensor], null, null));
        }
        request("r" + rounds, SAMPLES);
        junk.add(producer.send(new ProducerRecord<>(
                stack.kafka.name(Topic.FRAMES), SERIES.get(rounds % SERIES.size()), JUNK.get(rounds % JUNK.size()))));
        rounds++;
    }

    /** Many requests at once, beside those of the rounds. */
    synchronized void flood() {
        IntStream.range(0, 300).forEach(i -> request("flood" + requested.size(), 20));
    }

    /** The series of single readings has one forecast for each. */
    static int roundsAmong(Iterable<ConsumerRecord<String, byte[]>> forecasts) {
        return (int) StreamSupport.stream(forecasts.spliterator(), false)
                .filter(record -> record.key().equals("kept/single"))
                .count();
    }

    synchronized int rounds() {
        return rounds;
    }

    /** Waits for the outputs, and checks that each input has its own exactly once. Returns them by topic and key. */
    Map<String, List<String>> account() throws Exception {
        for (Future<RecordMetadata> sent : good) {
            sent.get();
        }
        List<String> bad = new ArrayList<>();
        for (Future<RecordMetadata> sent : junk) {
            bad.add(sent.get().partition() + "@" + sent.get().offset());
        }
        stack.awaitIdle();
        await().atMost(TfmProcess.PATIENCE)
                .until(() -> stack.records(Topic.SAMPLES).stream()
                                .filter(record -> record.key().startsWith("kept/"))
                                .count()
                        >= requested.values().stream()
                                .mapToInt(Integer::intValue)
                                .sum());

        assertThat(stack.records(Topic.REJECTED).stream()
                        .map(record -> SingleObject.decode(record.value(), Rejection.class))
                        .map(one -> one.getPartition() + "@" + one.getOffset())
                        .sorted()
                        .toList())
                .isEqualTo(bad.stream().sorted().toList());
        Map<String, List<String>> outputs = new TreeMap<>();
        for (Topic topic : List.of(Topic.SPECTRA, Topic.FORECASTS, Topic.MATCHES, Topic.SCORES)) {
            Map<String, List<GenericRecord>> bySeries = read(topic);
            assertThat(bySeries).hasSize(ALL_SERIES);
            bySeries.forEach((key, records) -> {
                assertThat(records.stream().map(record -> record.get("time")).toList())
                        .as("%s of %s", topic, key)
                        .isEqualTo(roundsOf(key)
                                .filter(round -> round > 0 || topic != Topic.SCORES)
                                .mapToObj(Formats::time)
                                .toList());
                outputs.put(
                        topic + " " + key,
                        records.stream()
                                .map(record -> record.toString().replaceFirst("\"incarnation\": \"\\w+\"", ""))
                                .toList());
            });
        }
        accountForAnswers(outputs);
        Map<String, List<GenericRecord>> byRequest = read(Topic.SAMPLES);
        assertThat(byRequest).hasSameSizeAs(requested);
        byRequest.forEach((key, samples) -> {
            assertThat(samples.stream().map(sample -> sample.get("index")).toList())
                    .as(key)
                    .isEqualTo(IntStream.range(0, requested.get(key)).boxed().toList());
            outputs.put(key, samples.stream().map(Object::toString).toList());
        });
        return outputs;
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
    }

    /** The median of the first frames, so that the alert fires and clears often. */
    private static double usualSpeed() {
        return Arrays.stream(Formats.frames(4, 60))
                .mapToDouble(frame -> frame[1])
                .sorted()
                .toArray()[30];
    }

    private void accountForAnswers(Map<String, List<String>> outputs) {
        Map<String, List<GenericRecord>> alerts = read(Topic.ALERTS);
        assertThat(read(Topic.ANSWERS)).hasSize(ALL_SERIES).allSatisfy((key, answers) -> {
            assertThat(answers.stream()
                            .map(answer -> answer.get("time") + " " + answer.get("question"))
                            .toList())
                    .isEqualTo(roundsOf(key)
                            .mapToObj(Formats::time)
                            .flatMap(time -> Stream.of(time + " total", time + " fast"))
                            .toList());
            assertThat(alerts.get(key).stream()
                            .map(alert -> alert.get("time") + " " + alert.get("firing"))
                            .toList())
                    .isEqualTo(dueAlerts(key, answers));
            outputs.put("answers " + key, answers.stream().map(Object::toString).toList());
        });
        System.out.println(alerts.values().stream().mapToInt(List::size).sum() + " alerts");
    }

    private List<String> dueAlerts(String key, List<GenericRecord> answers) {
        List<String> due = new ArrayList<>();
        PrimitiveIterator.OfInt round = roundsOf(key).iterator();
        float level = (float) usualSpeed();
        for (GenericRecord answer : answers) {
            boolean firing = due.size() % 2 == 1;
            if (answer.get("probability") instanceof List<?> chances) {
                boolean past = frames[round.nextInt() + Math.max(0, SERIES.indexOf(key.substring("kept/".length())))][1]
                        > level;
                if (firing ? (Float) chances.get(0) <= 0.3 && !past : (Float) chances.get(0) >= 0.6) {
                    due.add(answer.get("time") + " " + !firing);
                }
            }
        }
        return due;
    }

    /** Now and then a frame of "c" comes in two parts, and one of "d" is corrected. */
    private static int versions(String series, int round) {
        return (series.equals("c") && round % 3 == 1) || (series.equals("d") && round % 4 == 1) ? 2 : 1;
    }

    /** The round of each output of a series. */
    private IntStream roundsOf(String key) {
        return IntStream.range(0, rounds)
                .flatMap(round ->
                        IntStream.generate(() -> round).limit(versions(key.substring("kept/".length()), round)));
    }

    private void sendById(String series, Instant time, float[] values, List<Integer> sensors) {
        String named = sensors.stream()
                .map(sensor -> "\"" + sensor + "\":" + values[sensor])
                .collect(Collectors.joining(","));
        good.add(producer.send(new ProducerRecord<>(
                stack.kafka.name(Topic.FRAMES),
                series,
                "{\"stream\":\"kept\",\"series\":\"%s\",\"time\":\"%s\",\"values\":{%s}}"
                        .formatted(series, time, named)
                        .getBytes(UTF_8))));
    }

    private void request(String id, int count) {
        requested.put("kept/" + id, count);
        send(Topic.REQUESTS, null, new Request("kept", id, count, (long) rounds, null, null, null));
    }

    private void send(Topic topic, String key, SpecificRecord record) {
        good.add(producer.send(new ProducerRecord<>(stack.kafka.name(topic), key, SingleObject.encode(record))));
    }

    private Map<String, List<GenericRecord>> read(Topic topic) {
        return stack.records(topic).stream()
                .filter(record -> record.key().startsWith("kept/"))
                .collect(Collectors.groupingBy(
                        ConsumerRecord::key,
                        Collectors.mapping(
                                record -> SingleObject.decode(record.value(), GenericRecord.class),
                                Collectors.toList())));
    }
}
