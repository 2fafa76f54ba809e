package tfm.catalog.define;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tfm.avro.FrameMark;
import tfm.catalog.CatalogStream;
import tfm.core.Hashes;
import tfm.core.InputException;
import tfm.core.definition.Durations;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Domain;
import tfm.core.domain.Layout;
import tfm.core.spectrum.Basis;
import tfm.core.stream.SignalStream;

/**
 * What defining a stream amounts to, given what the catalog holds under its name.
 *
 * @param stream the stream from now on
 */
public record Redefinition(Change change, CatalogStream stream) {
    /** They share one catalog record. Frames of a layout that has dropped out count as absent. */
    private static final int KEPT_LAYOUTS = 100;

    /** How the new stream relates to the old one. */
    public enum Change {
        CREATED,
        UNCHANGED,
        /** The history stays, by element id. */
        UPDATED,
        /** It could not be loaded, and keeps its history and models. */
        REPAIRED,
        /** History and models are gone. */
        REPLACED
    }

    /**
     * Calls {@code solve} only if the old basis does not fit, since eigenvectors would not come out the same. That can
     * take a while, so the end of the frames topic is asked for afterwards.
     */
    public static Redefinition of(
            @Nullable CatalogStream old,
            StreamDefinition definition,
            Domain domain,
            boolean replace,
            Supplier<Basis> solve,
            Supplier<FrameMark> now) {
        if (old != null && !replace) {
            checkHistoryFollows(old.definition(), definition);
        }
        if (old == null) {
            return fresh(Change.CREATED, new SignalStream(definition, domain, solve.get()), now.get());
        }
        SignalStream before = old.signalStream();
        boolean sameBasis = hasBasisFor(before, definition, domain);
        SignalStream after = new SignalStream(definition, domain, sameBasis ? before.basis() : solve.get());
        if (replace) {
            return fresh(Change.REPLACED, after, now.get());
        }
        if (sameBasis && before.definition().equals(definition)) {
            return new Redefinition(Change.UNCHANGED, old);
        }
        List<CatalogStream.Earlier> earlier = new ArrayList<>(old.earlier());
        if (!before.layout().id().equals(after.layout().id())) {
            earlier.add(new CatalogStream.Earlier(before.layout(), now.get()));
        }
        List<CatalogStream.Earlier> kept = earlier.stream()
                .skip(Math.max(0, earlier.size() - KEPT_LAYOUTS))
                .toList();
        return new Redefinition(
                Change.UPDATED,
                new CatalogStream(old.incarnation(), after, old.since(), kept, old.forgettings(), old.sourceMark()));
    }

    /** What keeps one stream from being matched to another, if anything. */
    public static Optional<String> mismatch(SignalStream source, SignalStream target) {
        Layout ours = source.layout();
        Layout theirs = target.layout();
        String lacking = ours.elements().stream()
                .filter(element -> theirs.indexOf(element) < 0)
                .findFirst()
                .map(element -> ", without '" + element + "'")
                .orElse("");
        return ours.hasSameElements(theirs)
                ? Optional.empty()
                : Optional.of("a match needs the same elements on both sides, but %s has %s and %s has %s%s"
                        .formatted(source.name(), ours.describe(), target.name(), theirs.describe(), lacking));
    }

    /** Whether the stream has this domain, with as many modes as the definition keeps. */
    static boolean hasBasisFor(SignalStream stream, StreamDefinition definition, Domain domain) {
        return stream.domain()
                        .id()
                        .equals(domain.withChannels(definition.channels()).id())
                && stream.basis().modes()
                        == Basis.modeCount(domain.size(), definition.domain().modes());
    }

    private static void checkHistoryFollows(StreamDefinition before, StreamDefinition after) {
        BiConsumer<String, Function<StreamDefinition, Object>> fixed = (key, value) -> {
            if (!value.apply(before).equals(value.apply(after))) {
                throw new InputException(
                        "stream %s has the %s %s, and its history cannot follow a change to %s; --replace discards its history and models"
                                .formatted(before.name(), key, value.apply(before), value.apply(after)));
            }
        };
        fixed.accept("period", Redefinition::period);
        fixed.accept("order", definition -> definition.domain().order());
        fixed.accept("number of channels", StreamDefinition::channels);
    }

    private static Redefinition fresh(Change change, SignalStream stream, FrameMark since) {
        return new Redefinition(
                change, new CatalogStream(Hashes.id(List.of(UUID.randomUUID())), stream, since, List.of()));
    }

    private static String period(StreamDefinition definition) {
        return definition.period() == null ? "none" : Durations.format(definition.period());
    }
}
