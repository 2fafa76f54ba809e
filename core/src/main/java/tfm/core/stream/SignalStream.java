package tfm.core.stream;

import java.time.Instant;
import java.util.List;
import tfm.core.Hashes;
import tfm.core.InputException;
import tfm.core.definition.ForecastSettings;
import tfm.core.definition.Recipe;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Domain;
import tfm.core.domain.Layout;
import tfm.core.history.TimeGrid;
import tfm.core.spectrum.Basis;

/** Everything that frames of a stream are interpreted by. It needs none of the definition's files. */
public record SignalStream(StreamDefinition definition, Domain domain, Basis basis) {

    /** A forecast's members are in memory at once, and one stream must not take a service's heap. */
    private static final long MOST_MEMBER_VALUES = 20_000_000;

    public SignalStream {
        ForecastSettings forecast = definition.forecast();
        if (forecast != null && (long) forecast.members() * forecast.horizon() * domain.size() > MOST_MEMBER_VALUES) {
            throw new InputException(
                    "%d members of %d steps on %d elements are more than the limit of %d values in a forecast; lower members or horizon"
                            .formatted(forecast.members(), forecast.horizon(), domain.size(), MOST_MEMBER_VALUES));
        }
    }

    /** Computes the domain's basis. */
    public static SignalStream of(StreamDefinition definition, Domain domain) {
        return new SignalStream(
                definition,
                domain,
                Basis.of(domain.laplacian(), definition.domain().modes()));
    }

    public String name() {
        return definition.name();
    }

    public int elements() {
        return domain.size();
    }

    public Layout layout() {
        return domain.layout();
    }

    public Recipe forecastRecipe() {
        return definition.forecastRecipe(elements());
    }

    /** The time grid of a series that starts at the given time. */
    public TimeGrid grid(Instant start) {
        return new TimeGrid(start, definition.requirePeriod());
    }

    /**
     * A hash of what a fitted forecaster depends on. A model serves every definition with its signature, so a change
     * of quantile levels, bounds or schedule keeps it in service.
     */
    public String forecastSignature() {
        ForecastSettings forecast = definition.requireForecast();
        return Hashes.id(List.of(
                layout().id(),
                basis.id(),
                definition.requirePeriod(),
                definition.zone(),
                definition.scaling(),
                forecast.context(),
                forecast.horizon(),
                forecast.seasons()));
    }
}
