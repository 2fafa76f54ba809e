package tfm.streamapp.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import tfm.avro.Alert;
import tfm.avro.Answer;
import tfm.avro.Forecast;
import tfm.core.definition.QuestionSettings;
import tfm.core.definition.StreamDefinition;
import tfm.streamapp.store.SeriesStore;

/** Which alerts of a series are firing. That is stored in the transaction of their records, so each is written once. */
record Alerts(StreamDefinition definition, String series, SeriesStore store) {

    /** Its number among the series' open forecasts, none of which has a negative one. */
    static final long PLACE = -1;

    /** An alert clears at this share of the probability at which it fires, which is far more than the members' noise. */
    private static final double CLEARING = 0.5;

    /** Those that fire or clear with a forecast's answers. One that is no longer defined clears. */
    void update(Forecast forecast, List<Answer> answers, Consumer<Alert> output) {
        Set<String> before = store.get(series, PLACE).stream()
                .flatMap(names -> new String(names, UTF_8).lines())
                .collect(Collectors.toCollection(TreeSet::new));
        Map<String, Float> probabilities = new LinkedHashMap<>();
        before.forEach(name -> probabilities.put(name, 0f));
        answers.stream()
                .filter(answer -> answer.getProbability() != null)
                .forEach(answer -> probabilities.put(answer.getQuestion(), Collections.max(answer.getProbability())));
        List<String> firing = new ArrayList<>();
        probabilities.forEach((name, probability) -> {
            boolean fires = Optional.ofNullable(definition.questions().get(name))
                    .map(QuestionSettings::alert)
                    .filter(alert ->
                            before.contains(name) ? probability > CLEARING * alert : probability >= alert.floatValue())
                    .isPresent();
            if (fires) {
                firing.add(name);
            }
            if (fires != before.contains(name)) {
                output.accept(new Alert(
                        forecast.getStream(), forecast.getSeries(), forecast.getTime(), name, probability, fires));
            }
        });
        if (!before.equals(Set.copyOf(firing))) {
            store.put(
                    series,
                    PLACE,
                    firing.isEmpty() ? null : String.join("\n", firing).getBytes(UTF_8));
        }
    }
}
