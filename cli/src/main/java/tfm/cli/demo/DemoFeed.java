package tfm.cli.demo;

import java.io.IOException;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import tfm.avro.Alert;
import tfm.avro.Forecast;
import tfm.avro.Match;
import tfm.avro.Sample;
import tfm.avro.Spectrum;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.Topic;
import tfm.catalog.offsets.PartitionReader;
import tfm.cli.kafka.Connection;
import tfm.cli.kafka.FrameSender;
import tfm.cli.terminal.Installation;
import tfm.cli.terminal.Terminal;
import tfm.core.simulation.RoadSimulator;
import tfm.io.domain.DefinitionFile;
import tfm.wire.codec.SingleObject;
import tfm.wire.output.Published;

/** Backfills three weeks of simulated traffic, and then plays on at up to ten minutes a second. */
public record DemoFeed(Connection connection, Terminal terminal) {
    private static final long SEED = 7;
    private static final String RAIN = "rain";

    /** Not the default series: a visitor's frame at the present would make all of these late. */
    private static final String SERIES = "simulated";

    /** Ends at six on a Monday morning, so that the first thing to see is a rush hour. */
    private static final Instant LIVE_FROM =
            RoadSimulator.START.plus(Duration.ofDays(21).plusHours(6));

    private static final Duration POLL = Duration.ofMillis(100);
    private static final long RECENT_OFFSETS = 5000;

    /** The definitions are kept in the folder "demo" of the data folder. */
    public void play(Path dataDir, BooleanSupplier goOn) throws IOException {
        Path folder = dataDir.toAbsolutePath().resolve("demo");
        DemoFiles.writeTo(folder);
        CatalogStream stream = define(folder.resolve(DemoFiles.ALL));
        CatalogStream weekend = define(folder.resolve(DemoFiles.WEEKEND));
        CatalogStream weekday = define(folder.resolve(DemoFiles.WEEKDAY));
        RoadSimulator roads = new RoadSimulator(SEED);
        Optional<Instant> last = lastFrame(stream, RECENT_OFFSETS).or(() -> lastFrame(stream, Long.MAX_VALUE));
        while (last.isPresent() && !roads.time().isAfter(last.get())) {
            roads.nextIn(RoadSimulator.rain(SEED, roads.time()));
        }
        terminal.say(
                last.isPresent()
                        ? "Carrying on from " + roads.time() + " with the stored history and models."
                        : "Backfilling three weeks of traffic on "
                                + stream.signalStream().values()
                                + " sensors. The baseline answers until the first fit is done.");
        suggest();
        Commentary commentary = new Commentary(terminal, time -> RoadSimulator.rain(SEED, time));
        Published reader = connection.outputs();
        try (FrameSender sender = new FrameSender(connection.settings(), stream, SERIES);
                FrameSender weekdays = new FrameSender(connection.settings(), weekday, SERIES);
                FrameSender weekends = new FrameSender(connection.settings(), weekend, SERIES);
                Consumer<String, byte[]> outputs = connection
                        .cluster()
                        .reader(false, Topic.FORECASTS, Topic.SAMPLES, Topic.MATCHES, Topic.ALERTS)) {
            Runnable sendNext = () -> {
                Instant time = roads.time();
                sendWeather(sender, stream, time);
                float[] speeds = roads.nextIn(RoadSimulator.rain(SEED, time));
                boolean isWeekend = time.atZone(ZoneOffset.UTC).getDayOfWeek().compareTo(DayOfWeek.SATURDAY) >= 0;
                List.of(sender, isWeekend ? weekends : weekdays)
                        .forEach(one -> one.send(time, speeds, time.isBefore(LIVE_FROM)));
                if (!time.isBefore(LIVE_FROM)) {
                    commentary.sent(time, speeds);
                }
            };
            while (roads.time().isBefore(LIVE_FROM)) {
                sendNext.run();
            }
            Pace pace = new Pace(Instant.now());
            while (goOn.getAsBoolean()) {
                if (pace.admits(roads.time(), Instant.now())) {
                    sendNext.run();
                }
                outputs.poll(POLL).forEach(record -> {
                    String key = String.valueOf(record.key());
                    if (key.startsWith(stream.key(SERIES)) || key.equals(weekday.key(SERIES))) {
                        comment(commentary, pace, reader, record);
                    }
                });
            }
        }
    }

    /** On each hour, the rain of two hours later. */
    private static void sendWeather(FrameSender sender, CatalogStream stream, Instant time) {
        Instant ahead = time.plus(Duration.ofHours(2));
        if (time.equals(time.truncatedTo(ChronoUnit.HOURS))
                && stream.definition().covariates().stream()
                        .anyMatch(one -> one.name().equals(RAIN))) {
            sender.sendCovariates(ahead, Map.of(RAIN, RoadSimulator.rain(SEED, ahead)), true);
        }
    }

    private void comment(Commentary commentary, Pace pace, Published reader, ConsumerRecord<String, byte[]> record) {
        if (record.topic().equals(connection.settings().name(Topic.FORECASTS))) {
            reader.read(record.value(), Forecast.class).ifPresent(forecast -> {
                pace.forecasted(forecast.getTime());
                commentary.received(forecast);
            });
        } else if (record.topic().equals(connection.settings().name(Topic.SAMPLES))) {
            reader.read(record.value(), Sample.class).ifPresent(commentary::received);
        } else if (record.topic().equals(connection.settings().name(Topic.ALERTS))) {
            reader.read(record.value(), Alert.class).ifPresent(commentary::received);
        } else {
            reader.read(record.value(), Match.class).ifPresent(commentary::received);
        }
    }

    private CatalogStream define(Path file) {
        return connection.define(DefinitionFile.read(file, Map.of(), note -> {}), false, terminal).stream();
    }

    private void suggest() {
        KafkaSettings settings = connection.settings();
        String tfm = "  " + Installation.command() + " ";
        String options = option("bootstrap", settings.bootstrap(), KafkaSettings.DEFAULT_BOOTSTRAP)
                + option("prefix", settings.prefix(), KafkaSettings.DEFAULT_PREFIX)
                + (settings.registry() == null || settings.registry().equals(System.getenv("TFM_REGISTRY"))
                        ? ""
                        : " --registry URL");
        terminal.say("\nTry these in another terminal:\n"
                + Terminal.table(List.of(
                        List.of(tfm + "tail forecasts --count 1" + options, "# one forecast, as JSON"),
                        List.of(tfm + "tail answers --count 1" + options, "# the chance of a jam within the hour"),
                        List.of(tfm + "tail scores --count 1" + options, "# how the forecasts of a frame fared"),
                        List.of(tfm + "sample demo --count 5" + options, "# five new frames, as CSV"),
                        List.of(tfm + "tail matches --count 1" + options, "# a weekday frame, carried to a weekend"),
                        List.of(tfm + "models demo" + options, "# each fit and its scores"),
                        List.of(tfm + "refit demo --wait" + options, "# fit a new model now"),
                        List.of(tfm + "status" + options, "# the services and streams")))
                + "\nFor a stream of your own, see docs/tutorial.md.\n");
    }

    /** Nothing, if its variable or its default says the same. */
    private static String option(String name, String value, String usual) {
        return value.equals(System.getenv().getOrDefault("TFM_" + name.toUpperCase(Locale.ROOT), usual))
                ? ""
                : " --" + name + " " + value;
    }

    /** The newest frame of this stream among the last so many offsets of each partition of the spectra. */
    private Optional<Instant> lastFrame(CatalogStream stream, long offsets) {
        List<Instant> times = new ArrayList<>();
        List<TopicPartition> partitions = connection.cluster().partitions(Topic.SPECTRA);
        try (PartitionReader<String> spectra = PartitionReader.open(connection.cluster())) {
            spectra.consumer()
                    .endOffsets(partitions)
                    .forEach((partition, end) -> spectra.readAll(
                            partition, Math.max(0, end - offsets), end, Duration.ofMinutes(1), record -> {
                                if (stream.key(SERIES).equals(record.key())) {
                                    Optional.of(SingleObject.decode(record.value(), Spectrum.class))
                                            .filter(spectrum ->
                                                    spectrum.getIncarnation().equals(stream.incarnation()))
                                            .ifPresent(spectrum -> times.add(spectrum.getTime()));
                                }
                            }));
        }
        return times.stream().max(Comparator.naturalOrder());
    }
}
