package tfm.core.stream;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import tfm.core.Hashes;
import tfm.core.InputException;
import tfm.core.Progress;
import tfm.core.definition.DomainSettings;
import tfm.core.definition.Durations;
import tfm.core.definition.ForecastSettings;
import tfm.core.definition.PriorSettings;
import tfm.core.definition.Recipe;
import tfm.core.definition.SeasonLengths;
import tfm.core.definition.Setting;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.Task;
import tfm.core.domain.Domain;
import tfm.core.domain.Grid;
import tfm.core.domain.Layout;
import tfm.core.flow.ModeBridge;
import tfm.core.history.TimeGrid;
import tfm.core.spectrum.Basis;
import tfm.core.tensor.Tensor;

/** Everything that frames of a stream are interpreted by. It needs none of the definition's files. */
public record SignalStream(StreamDefinition definition, Domain domain, Basis basis) {
    /** A forecast's members are in memory at once, and one stream must not take a service's heap. */
    private static final long MOST_MEMBER_VALUES = 20_000_000;

    /** A forecast's rows are written in one transaction. */
    private static final long MOST_ROWS = 200_000;

    public SignalStream {
        domain = domain.layout().channels() == definition.channels()
                ? domain
                : domain.withChannels(definition.channels());
        definition.questions().forEach(domain.layout()::valuesOf);
        ForecastSettings forecast = definition.forecast();
        int values = domain.layout().values();
        if (forecast != null) {
            checkRoom(forecast.members(), forecast.horizon(), values);
        }
        if (forecast != null && forecast.rows() && (long) forecast.horizon() * values > MOST_ROWS) {
            throw new InputException(
                    "%d steps of %d values are more than the limit of %d rows of a forecast; lower horizon, or switch rows off"
                            .formatted(forecast.horizon(), values, MOST_ROWS));
        }
    }

    /** Computes the domain's basis. Refuses a domain whose size is not the one that the definition states. */
    public static SignalStream of(StreamDefinition definition, Domain domain) {
        statedSize(definition.domain()).filter(size -> size != domain.size()).ifPresent(size -> {
            throw new InputException("the domain has %d elements, but the definition of %s describes %d"
                    .formatted(domain.size(), definition.name(), size));
        });
        return new SignalStream(
                definition, domain, Basis.of(domain, definition.domain().modes(), Progress.SILENT));
    }

    /** Refuses a forecast that is too large. */
    public void checkRoomFor(int members, int horizon) {
        checkRoom(Math.max(1, members), horizon, values());
    }

    private static void checkRoom(int members, int horizon, int values) {
        if ((long) members * horizon * values > MOST_MEMBER_VALUES) {
            throw new InputException(
                    "%d members of %d steps of %d values are more than the limit of %d values in a forecast; lower members or horizon"
                            .formatted(members, horizon, values, MOST_MEMBER_VALUES));
        }
    }

    /** With another definition of the same domain. */
    public SignalStream under(StreamDefinition other) {
        return new SignalStream(other, domain, basis);
    }

    public String name() {
        return definition.name();
    }

    public Layout layout() {
        return domain.layout();
    }

    /** The length of a frame: each element's channels, one element after the other. */
    public int values() {
        return layout().values();
    }

    /** The length of a frame's projection: each mode's channels, one mode after the other. */
    public int coefficients() {
        return basis.modes() * layout().channels();
    }

    /** The eigenvalue of each coefficient. */
    public double[] eigenvalues() {
        double[] ofModes = basis.eigenvalues();
        return IntStream.range(0, coefficients())
                .mapToDouble(i -> ofModes[i / layout().channels()])
                .toArray();
    }

    /** The bridge of each coefficient. */
    public List<ModeBridge> bridges(Recipe recipe) {
        double[] eigenvalues = eigenvalues();
        float[] ones = recipe.process().forcing() == null
                ? new float[eigenvalues.length]
                : basis.project(Tensor.floats(values(), i -> 1));
        return IntStream.range(0, eigenvalues.length)
                .mapToObj(i -> recipe.process().bridge(recipe.path(), eigenvalues[i], ones[i]))
                .toList();
    }

    /** The logarithm of each coefficient's variance under the recipe's prior. */
    public double[] priorLogVariances(Recipe recipe) {
        double[] eigenvalues = eigenvalues();
        PriorSettings prior = recipe.prior();
        return IntStream.range(0, eigenvalues.length)
                .mapToDouble(i -> {
                    PriorSettings own = switch (basis.parts().get(i / layout().channels())) {
                        case HARMONIC -> prior.harmonic();
                        case GRADIENT -> prior.gradient();
                        case CURL -> prior.curl();
                    };
                    return Objects.requireNonNullElse(own, prior)
                            .logVariance(eigenvalues[i], recipe.process().rate(eigenvalues[i]));
                })
                .toArray();
    }

    /** A copy of the frame with NaN for each value that is no reading. Refuses one of another length. */
    public float[] readings(float[] frame) {
        if (frame.length != values()) {
            throw new InputException(frame.length + " values, but " + name() + " has " + layout().describe());
        }
        return definition.readings(frame);
    }

    /**
     * A frame without gaps. Each NaN becomes a value that lies as far from its usual level as its neighbors do from
     * theirs, since neighbors can have very different levels.
     */
    public float[] filled(float[] frame, float[] usual) {
        float[] readings = frame.clone();
        float[] offsets = domain.filled(Tensor.floats(frame.length, i -> readings[i] - usual[i]));
        for (int i = 0; i < readings.length; i++) {
            readings[i] = Float.isNaN(readings[i]) ? usual[i] + offsets[i] : readings[i];
        }
        return readings;
    }

    public Recipe recipe(Task task) {
        return definition.recipe(task, domain.size());
    }

    /** With a task's recipe spelled out, so that a stored model does not depend on the defaults of a release. */
    public SignalStream with(Task task, Recipe recipe) {
        return under(definition.with(task, recipe));
    }

    /** The time grid of a series that starts at the given time. */
    public TimeGrid grid(Instant start) {
        return new TimeGrid(start, definition.requirePeriod(), definition.zone());
    }

    /**
     * A hash of what a task's fitted model depends on. A model serves every definition with its signature, so a change
     * of quantile levels, bounds, flow or schedule keeps it in service.
     */
    public String signature(Task task) {
        List<Object> parts = new ArrayList<>(List.of(task, layout().id(), basis.id()));
        parts.addAll(binding(task).values());
        return Hashes.id(parts);
    }

    /** What keeps a model that was fitted under another stream from serving this one. It brings its own basis. */
    public Optional<String> obstacle(SignalStream fitted, Task task) {
        if (!fitted.layout().id().equals(layout().id())) {
            return Optional.of(
                    fitted.layout().hasSameElements(layout())
                            ? "the model has the elements of " + name()
                                    + " in another order; list them in its order with domain.nodes"
                            : "the model's %s are not the %s of %s"
                                    .formatted(fitted.layout().describe(), layout().describe(), name()));
        }
        return otherBinding(fitted, task);
    }

    /** Whether a forecaster that was fitted under another stream can stand in for the elements that the two share. */
    public boolean sharesForecastsWith(SignalStream fitted) {
        return layout().channels() == fitted.layout().channels()
                && otherBinding(fitted, Task.FORECAST).isEmpty()
                && layout().elements().stream()
                        .anyMatch(element -> fitted.layout().indexOf(element) >= 0);
    }

    private Optional<String> otherBinding(SignalStream fitted, Task task) {
        Map<String, Object> theirs = fitted.binding(task);
        return binding(task).entrySet().stream()
                .filter(key -> !key.getValue().equals(theirs.get(key.getKey())) && !couldChoose(key, fitted))
                .findFirst()
                .map(key -> "the model was fitted with %s: %s, but %s has %s"
                        .formatted(key.getKey(), theirs.get(key.getKey()), name(), key.getValue()));
    }

    /** Whether a key is left to the fit, and the history that is kept for its choices is enough for the model's value. */
    private boolean couldChoose(Map.Entry<String, Object> key, SignalStream fitted) {
        if (!key.getValue().equals(Setting.AUTO)) {
            return false;
        }
        ForecastSettings theirs = fitted.definition.requireForecast();
        return key.getKey().equals("forecast.context")
                ? theirs.context() <= Collections.max(ForecastSettings.CONTEXTS)
                : SeasonLengths.possible(definition, values()).containsAll(theirs.knownSeasons());
    }

    /** The keys of the definition that a task's model is bound to. */
    private Map<String, Object> binding(Task task) {
        Map<String, Object> keys =
                new LinkedHashMap<>(Map.of("scaling", definition.scalesRecently() ? "recent" : "stream"));
        if (task == Task.FORECAST) {
            ForecastSettings forecast = definition.requireForecast();
            keys.put("period", Durations.format(definition.requirePeriod()));
            keys.put("zone", definition.zone());
            keys.put("forecast.context", Objects.<Object>requireNonNullElse(forecast.fixedContext(), Setting.AUTO));
            keys.put("forecast.horizon", forecast.horizon());
            keys.put(
                    "forecast.seasons",
                    forecast.seasons() == null
                            ? Setting.AUTO
                            : forecast.knownSeasons().stream()
                                    .map(Durations::format)
                                    .toList());
            keys.put("forecast.seasonalMeans", forecast.seasonalMeans());
        }
        return keys;
    }

    /** Empty if only the definition's files could tell. */
    private static Optional<Integer> statedSize(DomainSettings settings) {
        List<Integer> sides = settings.grid();
        if (settings.order() == 0) {
            return Optional.ofNullable(sides)
                    .map(grid -> grid.get(0) * grid.get(1))
                    .or(() -> Optional.ofNullable(settings.ids()).map(List::size))
                    .or(() -> Optional.ofNullable(settings.nodes())
                            .filter(nodes -> nodes.matches("\\d{1,9}"))
                            .map(Integer::valueOf));
        }
        boolean listed = settings.simplices() != null || (settings.triangles() != null && !settings.fills());
        return Optional.ofNullable(sides)
                .filter(grid -> !listed)
                .map(grid -> new Grid(grid.get(0), grid.get(1), settings.wrap(), settings.fills()))
                .map(grid -> (settings.order() == 1 ? grid.edges() : grid.triangles()).size());
    }
}
