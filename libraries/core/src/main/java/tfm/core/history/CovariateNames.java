package tfm.core.history;

import java.util.Optional;
import tfm.core.InputException;
import tfm.core.definition.CovariateSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Layout;

/** The names that a stream's covariates go by: {@code rain}, and {@code works:st15} for one element. */
public record CovariateNames(StreamDefinition definition, Layout layout) {

    /** As the definition spells it, whatever its letter case. Empty if it names no covariate. Refuses an element that a covariate cannot have. */
    public Optional<String> find(String name) {
        String[] parts = name.split(":", 2);
        return definition.covariates().stream()
                .filter(one -> one.name().equalsIgnoreCase(parts[0].strip()))
                .findFirst()
                .map(covariate -> {
                    if (parts.length == 1) {
                        return covariate.name();
                    }
                    int element = layout.indexOf(parts[1]);
                    if (!covariate.perElement() || element < 0) {
                        throw new InputException(
                                covariate.perElement()
                                        ? "'%s' names no element of %s, such as '%s'"
                                                .formatted(
                                                        name,
                                                        definition.name(),
                                                        layout.elements().get(0))
                                        : "'%s' is for one element, but %s is not declared with perElement: true"
                                                .formatted(name, covariate.name()));
                    }
                    return covariate.name() + ":" + layout.elements().get(element);
                });
    }

    /** Refuses a name that is not found. */
    public String require(String name) {
        return find(name).orElseThrow(() -> new InputException("'" + name + "' is not a covariate: " + describe()));
    }

    /** For messages. */
    public String describe() {
        return definition.covariates().isEmpty()
                ? "the definition of " + definition.name() + " lists no covariates"
                : definition.name() + " has the covariates "
                        + definition.covariates().stream()
                                .map(CovariateSettings::name)
                                .toList();
    }
}
