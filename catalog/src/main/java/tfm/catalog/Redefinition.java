package tfm.catalog;

import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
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

    /** How the new stream relates to the old one. */
    public enum Change {
        CREATED,
        UNCHANGED,
        /** The history stays, by element id. */
        UPDATED,
        /** History and models are gone. */
        REPLACED
    }

    /** Calls {@code solve} only if the old basis does not fit, since eigenvectors would not come out the same. */
    public static Redefinition of(
            @Nullable CatalogStream old,
            StreamDefinition definition,
            Domain domain,
            boolean replace,
            Supplier<Basis> solve) {
        if (old != null && !replace && !Objects.equals(old.definition().period(), definition.period())) {
            throw new InputException(
                    "stream %s has the period %s, and its history cannot follow a change to %s; --replace discards its history and models"
                            .formatted(old.name(), period(old.definition()), period(definition)));
        }
        if (old == null) {
            return fresh(Change.CREATED, new SignalStream(definition, domain, solve.get()));
        }
        SignalStream before = old.stream();
        boolean sameBasis = before.domain().id().equals(domain.id())
                && before.basis().modes()
                        == Basis.modeCount(domain.size(), definition.domain().modes());
        SignalStream after = new SignalStream(definition, domain, sameBasis ? before.basis() : solve.get());
        if (replace) {
            return fresh(Change.REPLACED, after);
        }
        if (sameBasis && before.definition().equals(definition)) {
            return new Redefinition(Change.UNCHANGED, old);
        }
        List<Layout> earlier = Stream.concat(old.earlierLayouts().stream(), Stream.of(before.layout()))
                .filter(layout -> !layout.id().equals(after.layout().id()))
                .toList();
        return new Redefinition(Change.UPDATED, new CatalogStream(old.incarnation(), after, earlier));
    }

    private static Redefinition fresh(Change change, SignalStream stream) {
        return new Redefinition(change, new CatalogStream(Hashes.id(List.of(UUID.randomUUID())), stream, List.of()));
    }

    private static String period(StreamDefinition definition) {
        return definition.period() == null ? "none" : Durations.format(definition.period());
    }
}
