package tfm.core.history;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The numbers that are known ahead of a series, as a {@link CovariateBuffer} has collected them. It never changes. */
public final class Covariates {

    public static final Covariates NONE = new Covariates(List.of());

    /** Each by name. A value of an earlier layer hides those of the later ones. */
    private final List<Map<String, Timeline>> layers;

    Covariates(List<Map<String, Timeline>> layers) {
        this.layers = layers;
    }

    /** These values, and the others' wherever these have none. */
    public Covariates over(Covariates others) {
        return new Covariates(
                Stream.concat(layers.stream(), others.layers.stream()).toList());
    }

    /** Where to look for a covariate, in turn. In each layer an element's own values come before those for all elements. */
    public List<Timeline> timelines(String name, @Nullable String element) {
        List<Timeline> found = new ArrayList<>();
        for (Map<String, Timeline> layer : layers) {
            Optional.ofNullable(element == null ? null : layer.get(name + ":" + element))
                    .ifPresent(found::add);
            Optional.ofNullable(layer.get(name)).ifPresent(found::add);
        }
        return found;
    }

    /** Those of a covariate for all elements, and for any one. */
    public List<Timeline> anywhere(String name) {
        return layers.stream()
                .flatMap(layer -> layer.entrySet().stream())
                .filter(one -> one.getKey().equals(name) || one.getKey().startsWith(name + ":"))
                .map(Map.Entry::getValue)
                .toList();
    }
}
