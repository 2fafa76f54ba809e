package tfm.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tfm.avro.Frame;
import tfm.avro.Reading;
import tfm.avro.Request;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Layout;
import tfm.io.domain.DefinitionFile;
import tfm.io.frames.Columns;
import tfm.io.frames.FrameFile;
import tfm.io.table.Encoding;
import tfm.io.table.Format;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.Confluent;
import tfm.wire.codec.SingleObject;
import tfm.wire.input.Inputs;
import tfm.wire.input.SourceMapping;
import tfm.wire.output.PlainJson;

/** Whatever is done to an input, it gives data or a clear error. {@code -Dtfm.full} tries two hundred times as many. */
@Timeout(value = 30, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MutatedInputTest {
    private static final int EFFORT = System.getProperty("tfm.full") == null ? 1 : 200;
    private static final List<String> TOKENS = List.of(
            ",",
            ";",
            "\t",
            " ",
            "\n",
            "\r",
            "\"",
            "#",
            "-",
            ".",
            ":",
            "e999",
            "NaN",
            "0",
            "99999999999999999999",
            "[",
            "{",
            "}",
            "\\",
            "\u00ff\u00ff\u00ff\u007f",
            "\u00fe\u00ff\u00ff\u00ff\u000f",
            "\0",
            "*a",
            "null",
            "Total");
    private static final String DEFINITION = """
      name: s
      domain: {edges: e, ids: [a, b], format: {separator: tab, encoding: utf-8}}
      period: 5m
      zone: Europe/Berlin
      missingValues: [0, -1.5]
      source: {topic: t, time: ts, element: id, value: v}
      forecast: {seasons: [1d], levels: [0.1, 0.9], rows: true}
      flow: {kappa: auto, prior: {kind: matern, nu: 2}}
      """;

    @TempDir
    Path folder;

    @Test
    void frames() {
        StreamDefinition definition = StreamDefinition.parse(DEFINITION);
        Map<String, byte[]> forms = Forms.all();
        Stream.of("two.npz", "features.npz", "two.mat").forEach(name -> forms.put(name, Forms.array(name)));
        for (Columns columns :
                List.of(Columns.of(definition, new Layout(Forms.IDS), true), Columns.own(ZoneOffset.UTC, null))) {
            mutate(forms.values(), 13, InputException.class, bytes -> {
                FrameFile file = FrameFile.open(write("t", bytes), Format.NONE, columns, note -> {});
                assertThat(Arrays.asList(file.values()))
                        .allMatch(frame -> frame.length
                                == (columns.layout() == null ? file.table().values() : 4));
            });
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
      edges: t                          | from,to,cost~a,b,2.5~b,c,4~c,d,1
      edges: t, ids: [a, b, c]          | 0 1~1 2~2 0
      adjacency: t                      | ,a,b,c~a,0,2.5,0~b,2.5,0,4~c,0,4,0
      laplacian: t                      | 1;-1;0~-1;2;-1~0;-1;1
      points: t                         | id,latitude,longitude~a,34.1,-118.3~b,34.2,-118.2~c,34,-118
      correlation: t                    | a,b,c~1,2,3~2,4,1~3,7,2
      grid: [1, 3], nodes: t            | node,name,x~5,Left A,1~4,Right A,4~3,Stem,2
      grid: [1, 3], wrap: true, order: 1, simplices: t | n1,n2,n3~0,1,2~0,1
      """)
    void domains(String settings, String table) {
        Path definition = write("s.yaml", ("{name: s, domain: {" + settings + "}}").getBytes(UTF_8));
        mutate(List.of(table.replace('~', '\n').getBytes(UTF_8)), 75, InputException.class, bytes -> {
            write("t", bytes);
            assertThat(DefinitionFile.read(definition, Map.of(), note -> {})
                            .domain()
                            .size())
                    .isPositive();
        });
    }

    @Test
    void definitions() {
        mutate(List.of(DEFINITION.getBytes(UTF_8)), 500, InputException.class, bytes -> {
            StreamDefinition read = StreamDefinition.parse(Encoding.decode(bytes));
            assertThat(StreamDefinition.parse(read.toJson())).isEqualTo(read);
        });
    }

    @Test
    void records() {
        Frame frame = new Frame("s", "one", Instant.EPOCH, List.of(1f, 2f), true);
        Reading reading = new Reading("s", "one", Instant.EPOCH, "a", 1f, 0, false);
        Request request = new Request("s", "id", 3, 1L, List.of(1f, 2f), null, null);
        Inputs inputs = new Inputs(
                id -> Optional.of(List.of(frame, reading, request)
                        .get(Math.floorMod(Integer.parseInt(id.text()), 3))
                        .getSchema()),
                100);
        SourceMapping shape = new SourceMapping(
                "s", Map.of("time", "time", "element", "element", "value", "value"), Duration.ofSeconds(1));
        BiFunction<Integer, SpecificRecord, List<byte[]>> encodings = (id, record) ->
                List.of(PlainJson.encode(record), SingleObject.encode(record), Confluent.encode(id, record));
        mutate(encodings.apply(0, frame), 500, BadRecordException.class, inputs::frame);
        mutate(encodings.apply(1, reading), 500, BadRecordException.class, inputs::reading);
        mutate(
                encodings.apply(1, reading),
                500,
                BadRecordException.class,
                bytes -> shape.items(inputs.foreign(bytes), "key").stream()
                        .map(item -> item.read(id -> true, 100))
                        .toList());
        mutate(encodings.apply(2, request), 500, BadRecordException.class, bytes -> inputs.request(bytes, 10));
    }

    /** Both outcomes must occur, or the mutations would be too weak or too wild to show anything. */
    private static void mutate(
            Collection<byte[]> samples, int times, Class<? extends RuntimeException> refusal, Consumer<byte[]> parser) {
        Random random = new Random(5);
        Set<Boolean> outcomes = new HashSet<>();
        Map<String, String> crashes = new TreeMap<>();
        for (byte[] sample : samples) {
            for (int i = 0; i < times * EFFORT; i++) {
                byte[] bytes = mutated(sample, random);
                try {
                    parser.accept(bytes);
                    outcomes.add(true);
                } catch (RuntimeException e) {
                    outcomes.add(false);
                    if (!refusal.isInstance(e) || e.getMessage().isBlank()) {
                        crashes.putIfAbsent(
                                e.getClass() + " at "
                                        + Arrays.stream(e.getStackTrace())
                                                .filter(place ->
                                                        place.getClassName().startsWith("tfm"))
                                                .findFirst(),
                                e.getMessage() + " on " + Base64.getEncoder().encodeToString(bytes));
                    }
                }
            }
        }
        assertThat(crashes).isEmpty();
        assertThat(outcomes).containsExactlyInAnyOrder(true, false);
    }

    private static byte[] mutated(byte[] sample, Random random) {
        StringBuilder text = new StringBuilder(new String(sample, ISO_8859_1));
        for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            int from = random.nextInt(text.length() + 1);
            int to = Math.min(text.length(), from + random.nextInt(12));
            String token = TOKENS.get(random.nextInt(TOKENS.size()));
            switch (random.nextInt(6)) {
                case 0 -> text.delete(from, to);
                case 1 -> text.insert(from, token);
                case 2 -> text.replace(from, from + token.length(), token);
                case 3 -> text.replace(from, from + 1, Character.toString(random.nextInt(256)));
                case 4 -> text.insert(random.nextInt(text.length() + 1), text.substring(from, to));
                default -> text.setLength(random.nextInt(4) == 0 ? from : text.length());
            }
        }
        return text.toString().getBytes(ISO_8859_1);
    }

    private Path write(String name, byte[] bytes) {
        try {
            return Files.write(folder.resolve(name), bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
