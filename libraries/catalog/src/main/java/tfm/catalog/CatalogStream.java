package tfm.catalog;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.avro.Forgetting;
import tfm.avro.FrameMark;
import tfm.avro.Spectrum;
import tfm.avro.StreamEntry;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.Topic;
import tfm.catalog.client.TopicGroup;
import tfm.core.Hashes;
import tfm.core.definition.MatchSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Layout;
import tfm.core.forecast.Forecaster;
import tfm.core.forecast.StandIn;
import tfm.core.model.Model;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;
import tfm.wire.codec.Floats;

/**
 * A stream as the catalog holds it.
 *
 * @param incarnation random for each creation; spectra, stored frames and models of any other are ignored
 * @param since where the frames topic ended when this incarnation was made
 * @param earlier the layouts that it had before its elements were changed, oldest first
 * @param forgettings oldest first; a frame's generation is how many of them came before it
 * @param sourceMark where the topic of its source ended when that was defined
 */
public record CatalogStream(
        String incarnation,
        SignalStream signalStream,
        FrameMark since,
        List<Earlier> earlier,
        List<Forgetting> forgettings,
        @Nullable FrameMark sourceMark)
        implements Incarnation {
    private static final Duration CLOCK_SKEW = Duration.ofMinutes(1);

    /** A layout, and where the frames topic ended when it was given up. */
    public record Earlier(Layout layout, FrameMark until) {}

    /** With nothing forgotten. */
    public CatalogStream(String incarnation, SignalStream signalStream, FrameMark since, List<Earlier> earlier) {
        this(incarnation, signalStream, since, earlier, List.of(), null);
    }

    /** What an entry holds, around the stream that its chunks give. */
    public static CatalogStream of(StreamEntry entry, SignalStream stream) {
        return new CatalogStream(
                entry.getIncarnation(),
                stream,
                entry.getSince(),
                entry.getEarlierLayouts().stream()
                        .map(old -> new Earlier(new Layout(old.getElements(), entry.getChannels()), old.getUntil()))
                        .toList(),
                entry.getForgettings(),
                entry.getSourceMark());
    }

    public CatalogStream withSourceMark(@Nullable FrameMark mark) {
        return new CatalogStream(incarnation, signalStream, since, earlier, forgettings, mark);
    }

    public String name() {
        return signalStream.name();
    }

    public StreamDefinition definition() {
        return signalStream.definition();
    }

    /** The name of the stream that this one is matched to. */
    public Optional<String> target() {
        return Optional.ofNullable(definition().match()).map(MatchSettings::to);
    }

    /** The user's own topic. Its group changes with the fields, so that corrected ones read it again. */
    public Optional<TopicGroup> source(KafkaSettings kafka) {
        return Optional.ofNullable(definition().source())
                .map(source -> new TopicGroup(
                        source.topic(),
                        kafka.prefix() + "source-" + name() + "-"
                                + Hashes.id(List.of(incarnation, source.topic(), source.paths(), source.timeUnit()))));
    }

    /** The topics that bring it its frames or its readings: ours for those, and its source. */
    public List<TopicGroup> inputs(KafkaSettings kafka, Topic ours) {
        return Stream.concat(Stream.of(kafka.topicGroup(ours)), source(kafka).stream())
                .toList();
    }

    /** The Kafka key of a series' records, or of a request's. */
    public String key(String part) {
        return name() + "/" + part;
    }

    /**
     * The layout that held when a record of the frames topic was sent, since it may have waited there through a
     * redefinition. Empty if it was sent before this incarnation.
     */
    public Optional<Layout> layoutAt(int partition, long offset, Instant timestamp) {
        Predicate<FrameMark> before = mark -> isBefore(mark.getTime(), mark.getOffsets(), partition, offset, timestamp);
        return before.test(since)
                ? Optional.empty()
                : Optional.of(earlier.stream()
                        .filter(one -> before.test(one.until))
                        .findFirst()
                        .map(Earlier::layout)
                        .orElse(signalStream.layout()));
    }

    /** Whether a record of the readings topic was sent before this incarnation. */
    public boolean precedes(int partition, long offset, Instant timestamp) {
        return isBefore(since.getTime(), since.getReadingOffsets(), partition, offset, timestamp);
    }

    /** The same for a record of the covariates topic. */
    public boolean precedesCovariates(int partition, long offset, Instant timestamp) {
        return isBefore(since.getTime(), since.getCovariateOffsets(), partition, offset, timestamp);
    }

    /** Whether a record of its source was there before that was defined. */
    public boolean isSourcesPast(int partition, long offset, Instant timestamp) {
        return sourceMark != null
                && isBefore(sourceMark.getTime(), sourceMark.getOffsets(), partition, offset, timestamp);
    }

    /** One of the layouts that the stream has or had. */
    public Optional<Layout> layout(String id) {
        return id.equals(signalStream.layout().id())
                ? Optional.of(signalStream.layout())
                : earlier.stream()
                        .map(Earlier::layout)
                        .filter(old -> old.id().equals(id))
                        .findFirst();
    }

    /** What a history holds after a spectrum with these readings: a whole frame replaces, and a part of one merges. */
    public float[] merged(Spectrum spectrum, float[] readings, Supplier<float @Nullable []> stored) {
        float[] before = spectrum.getUpdates() == null ? null : stored.get();
        if (before == null) {
            return readings;
        }
        float[] marks = new float[spectrum.getValues().size()];
        spectrum.getUpdates().stream()
                .filter(index -> index >= 0 && index < marks.length)
                .forEach(index -> marks[index] = 1);
        float[] updated =
                signalStream.layout().adopt(layout(spectrum.getLayout()).orElseThrow(), marks);
        return Tensor.floats(readings.length, i -> updated[i] == 1 ? readings[i] : before[i]);
    }

    /** A spectrum's frame as it was read, with NaN in its gaps. Empty if it is not of this incarnation. */
    public Optional<float[]> readings(Spectrum spectrum) {
        if (!spectrum.getIncarnation().equals(incarnation)) {
            return Optional.empty();
        }
        float[] frame = Floats.array(spectrum.getValues());
        spectrum.getMissing().stream()
                .filter(index -> index >= 0 && index < frame.length)
                .forEach(index -> frame[index] = Float.NaN);
        return align(spectrum.getLayout(), frame);
    }

    /** A frame under today's definition: its elements, in their order, and its idea of a missing value. */
    public Optional<float[]> align(String layout, float[] frame) {
        Layout current = signalStream.layout();
        return layout(layout)
                .filter(old -> old.values() == frame.length)
                .map(old -> definition().readings(layout.equals(current.id()) ? frame : current.adopt(old, frame)));
    }

    /** How many {@code tfm forget} commands came before this record of the spectra topic. */
    public int generationAt(int partition, long offset, Instant timestamp) {
        return (int) forgettings.stream()
                .takeWhile(one -> !isBefore(one.getTime(), one.getSpectrumOffsets(), partition, offset, timestamp))
                .count();
    }

    /** Takes out of a frame, in place, the elements that were forgotten after its generation. */
    public float[] blankForgotten(float[] readings, int generation) {
        Layout layout = signalStream.layout();
        for (Forgetting later : forgettings.subList(generation, forgettings.size())) {
            later.getElements().stream()
                    .mapToInt(layout::indexOf)
                    .filter(element -> element >= 0)
                    .forEach(element -> Arrays.fill(
                            readings, element * layout.channels(), (element + 1) * layout.channels(), Float.NaN));
        }
        return readings;
    }

    /** The model's own, or a stand-in if elements have come, gone or been forgotten since its fit. */
    public Forecaster forecaster(Model model) {
        Set<String> reset = forgottenSince(model);
        return reset.isEmpty()
                        && model.stream()
                                .layout()
                                .id()
                                .equals(signalStream.layout().id())
                ? model.forecaster()
                : new StandIn(signalStream, model.stream(), model.forecaster(), reset);
    }

    /** Whether a forecaster of an earlier domain still knows some element, from which the others can borrow. */
    boolean hasStandIn(Model model) {
        Set<String> reset = forgottenSince(model);
        return signalStream.sharesForecastsWith(model.stream())
                && signalStream.layout().elements().stream()
                        .anyMatch(element -> !reset.contains(element)
                                && model.stream().layout().indexOf(element) >= 0);
    }

    private Set<String> forgottenSince(Model model) {
        return forgettings.stream()
                .filter(one -> one.getModels().contains(model.id()))
                .flatMap(one -> one.getElements().stream())
                .collect(Collectors.toSet());
    }

    /** The time keeps a mark from applying to a topic that was made anew, whose offsets start over. */
    private static boolean isBefore(Instant marked, List<Long> ends, int partition, long offset, Instant timestamp) {
        return partition < ends.size() && offset < ends.get(partition) && timestamp.isBefore(marked.plus(CLOCK_SKEW));
    }

    /** The stream of a {@link #key}. */
    public static String nameIn(@Nullable String key) {
        return key == null ? "" : key.substring(0, Math.max(0, key.indexOf('/')));
    }
}
