package tfm.core.forecast.marginal;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import tfm.core.definition.StreamDefinition;

/** The parts of a forecaster, each of which builds on those before it. A fit switches off one that gains nothing, or that it has no time for. */
public enum Part {
    PROFILE("the profile as the base of the drift"),
    COVARIATES("the effects of the covariates on the profile"),
    AUTOREGRESSION("the autoregression of all elements"),
    MODES("the drift of each mode"),
    ACROSS("the regression across elements"),
    NETWORK("the neural network"),
    FLOW("the flow");

    private final String description;

    Part(String description) {
        this.description = description;
    }

    /** Those that a forecaster of this definition can have. */
    public static List<Part> of(StreamDefinition definition) {
        return Arrays.stream(values())
                .filter(part -> part != COVARIATES || !definition.covariates().isEmpty())
                .toList();
    }

    /** As in JSON and in tables. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Whether a forecaster that ends with this part has members. The earlier ones are judged by their point forecast. */
    public boolean hasSpread() {
        return compareTo(ACROSS) >= 0;
    }

    /** Such as "Switched off in this model: the flow". Empty if there are none. */
    public static Optional<String> describeOff(List<Part> parts) {
        return Optional.of(parts)
                .filter(some -> !some.isEmpty())
                .map(some -> some.stream()
                        .map(part -> part.description)
                        .collect(Collectors.joining(", ", "Switched off in this model: ", "")));
    }
}
