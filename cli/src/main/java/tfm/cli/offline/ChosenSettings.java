package tfm.cli.offline;

import java.util.List;
import java.util.Locale;
import tfm.core.definition.Durations;
import tfm.core.definition.ForecastSettings;
import tfm.core.model.Model;

/** What a forecaster was fitted with, be it given or chosen. The clock is {@code local}, {@code standard} or {@code undecided}. */
record ChosenSettings(List<String> seasons, String clock, int context) {
    static ChosenSettings of(Model model) {
        ForecastSettings settings = model.stream().definition().requireForecast();
        return new ChosenSettings(
                settings.knownSeasons().stream().map(Durations::format).toList(),
                model.forecaster()
                        .marginals()
                        .linear()
                        .detrending()
                        .profiles()
                        .choice()
                        .clock()
                        .name()
                        .toLowerCase(Locale.ROOT),
                settings.context());
    }

    String describe() {
        String days = switch (clock) {
            case "standard" -> " Its days follow standard time all year, as the sun does.";
            case "undecided" -> " After the clocks change, it takes the clock that the readings follow.";
            default -> "";
        };
        return "The model has %s and a context of %d.%s"
                .formatted(seasons.isEmpty() ? "no seasons" : "the seasons " + seasons, context, days);
    }
}
