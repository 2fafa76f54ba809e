package tfm.trainer.window;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import tfm.avro.Spectrum;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.Topic;

/**
 * Follows the spectra topic, and keeps a {@link Window} for each stream that this trainer learns from. A second consumer reads the past for new
 * windows, so the others go on meanwhile.
 */
public final class Windows implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(200);

    /** Between the machine that defined a stream and the stream-apps. It covers a wrong time zone. */
    private static final Duration CLOCK_SKEW = Duration.ofDays(1);

    private final Consumer<String, byte[]> present;
    private final Consumer<String, byte[]> past;
    private final List<TopicPartition> partitions;
    private final InstantSource clock;
    private final long memory;
    private final int mostSeries;
    private final Map<String, Follower> followers = new HashMap<>();

    /** The streams whose windows still get the past. */
    private final Set<String> filling = new HashSet<>();

    /** A window, and the offset in each partition before which it has seen everything. */
    private record Follower(Window window, long[] next) {}

    /** The windows share so many bytes, and each holds so many series at most. */
    public Windows(Cluster cluster, long memory, int mostSeries) {
        this.mostSeries = mostSeries;
        this.memory = memory;
        clock = cluster.clock();
        partitions = cluster.partitions(Topic.SPECTRA);
        present = cluster.reader(false, Topic.SPECTRA);
        past = cluster.reader(false, Topic.SPECTRA);
    }

    /** For the streams as they are now. */
    public void poll(List<CatalogStream> streams) {
        follow(streams);
        add(present.poll(filling.isEmpty() ? POLL : Duration.ZERO), false);
        Instant end = clock.instant().plus(POLL);
        while (!filling.isEmpty() && clock.instant().isBefore(end)) {
            if (partitions.stream().allMatch(partition -> past.position(partition) >= present.position(partition))) {
                filling.clear();
            } else {
                add(past.poll(POLL), true);
            }
        }
    }

    public List<Window> all() {
        return followers.values().stream().map(Follower::window).toList();
    }

    public Optional<Window> of(String stream) {
        return Optional.ofNullable(followers.get(stream)).map(Follower::window);
    }

    /** Until then, its window says nothing of how many frames it has. */
    public boolean isFilled(String stream) {
        return !filling.contains(stream);
    }

    /** Whether the filled windows have all before these offsets. */
    public boolean hasRead(Map<TopicPartition, Long> offsets) {
        return partitions.stream()
                .allMatch(partition -> present.position(partition) >= offsets.getOrDefault(partition, 0L));
    }

    @Override
    public void close() {
        List.of(present, past)
                .forEach(consumer ->
                        consumer.close(org.apache.kafka.clients.consumer.CloseOptions.timeout(Duration.ZERO)));
    }

    /** A stream that is new here, or whose frames mean something else now, gets a new window. That is filled from where its spectra can begin. */
    private void follow(List<CatalogStream> streams) {
        Map<String, CatalogStream> current =
                streams.stream().collect(Collectors.toMap(CatalogStream::name, stream -> stream));
        followers
                .entrySet()
                .removeIf(one -> !current.containsKey(one.getKey())
                        || !one.getValue().window.adopts(current.get(one.getKey())));
        filling.retainAll(followers.keySet());
        for (CatalogStream stream : streams) {
            if (!followers.containsKey(stream.name())) {
                if (filling.isEmpty()) {
                    partitions.forEach(partition -> past.seek(partition, present.position(partition)));
                }
                OwnRecords.rewind(
                        past, stream.since().getTime().minus(CLOCK_SKEW).toEpochMilli());
                filling.add(stream.name());
                followers.put(stream.name(), new Follower(new Window(stream, mostSeries), new long[partitions.size()]));
            }
        }
    }

    /** Any window may take the memory that the others leave. When there is none left, the largest gives way. */
    private void add(ConsumerRecords<String, byte[]> records, boolean ofThePast) {
        for (ConsumerRecord<String, byte[]> record : records) {
            String stream = CatalogStream.nameIn(record.key());
            Follower follower = followers.get(stream);
            if (follower != null
                    && filling.contains(stream) == ofThePast
                    && record.offset() >= follower.next[record.partition()]) {
                add(record, follower);
            }
        }
        for (int round = 0; round < followers.size() && excess() > 0; round++) {
            Window largest = Collections.max(all(), Comparator.comparingLong(Window::bytes));
            largest.shrinkTo(Math.max(memory / followers.size(), largest.bytes() - excess()));
        }
    }

    private long excess() {
        return all().stream().mapToLong(Window::bytes).sum() - memory;
    }

    private static void add(ConsumerRecord<String, byte[]> record, Follower follower) {
        Window window = follower.window;
        window.advance(record.offset() + 1 - follower.next[record.partition()]);
        follower.next[record.partition()] = record.offset() + 1;
        Instant written = Instant.ofEpochMilli(record.timestamp());
        OwnRecords.decode(record, Spectrum.class)
                .filter(spectrum ->
                        spectrum.getIncarnation().equals(window.stream().incarnation())
                                && window.admits(spectrum.getSeries(), written))
                .ifPresent(spectrum -> {
                    window.noteWritten(spectrum.getSeries(), written);
                    window.add(spectrum, window.stream().generationAt(record.partition(), record.offset(), written));
                });
    }
}
