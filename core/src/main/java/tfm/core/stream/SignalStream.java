package tfm.core.stream;

import java.time.Instant;
import java.util.List;
import tfm.core.Hashes;
import tfm.core.definition.ForecastSettings;
import tfm.core.definition.Recipe;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Domain;
import tfm.core.domain.Layout;
import tfm.core.history.TimeGrid;
import tfm.core.spectrum.Basis;

/** Everything that frames of a stream are interpreted by. It needs none of the definition's files. */
public record SignalStream(StreamDefinition definition, Domain domain, Basis basis) {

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
