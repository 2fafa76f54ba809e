package tfm.cli.offline;

import java.util.List;
import java.util.Locale;
import tfm.core.definition.Durations;
import tfm.core.definition.ForecastSettings;
import tfm.core.forecast.quantile.CompressedModel;
import tfm.core.model.Model;

/** What a forecaster was fitted with, be it given or chosen. The clock is {@code local}, {@code standard} or {@code undecided}, and the scale {@code linear} or {@code compressed}. */
record ChosenSettings(List<String> seasons, String clock, int context, String scale) {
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
                settings.context(),
                model.forecaster().marginals() instanceof CompressedModel ? "compressed" : "linear");
    }

    String describe() {
        String days = switch (clock) {
            case "standard" -> " Its days follow standard time all year, as the sun does.";
            case "undecided" -> " After the clocks change, it takes the clock that the readings follow.";
            default -> "";
        };
        return "The model has %s and a context of %d.%s%s"
                .formatted(
                        seasons.isEmpty() ? "no seasons" : "the seasons " + seasons,
                        context,
                        days,
                        scale.equals("linear")
                                ? ""
                                : " It works on a compressed scale, since the readings have a heavy tail.");
    }
}
