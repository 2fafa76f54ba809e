package tfm.cli.offline;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tfm.core.model.Model;
import tfm.core.score.AnswerScores;
import tfm.core.score.Backtest;
import tfm.core.score.Diagnosis;
import tfm.core.score.ScenarioScores;
import tfm.core.score.Scores;

/** What {@code tfm backtest --json} prints. */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
record BacktestResult(
        @JsonUnwrapped Card own,
        WholeScores scenarios,
        Map<String, Card> baselines,
        List<PartScores> parts,
        List<SeriesScores> series,
        Map<String, QuestionScores> questions,
        @Nullable Anomalies anomalies,
        String model,
        int origins) {
    record Card(@JsonUnwrapped Scores all, List<StepScores> steps) {
        static Card of(Backtest.Card card) {
            return new Card(
                    card.all(),
                    card.steps().entrySet().stream()
                            .map(step -> new StepScores(step.getKey(), step.getValue()))
                            .toList());
        }
    }

    record StepScores(int step, @JsonUnwrapped Scores scores) {}

    record PartScores(
            String part, boolean switchedOff, @JsonUnwrapped Scores scores) {}

    record SeriesScores(String file, @JsonUnwrapped Scores scores) {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record QuestionScores(
            long answers,
            double mae,
            double coverage,
            @JsonUnwrapped AnswerScores.@Nullable Events events,
            @Nullable Double brierSkill) {
        static QuestionScores of(AnswerScores scores) {
            AnswerScores.Events events = scores.events();
            return new QuestionScores(
                    scores.answers(),
                    scores.mae(),
                    scores.coverage(),
                    events,
                    events == null || events.skill().isEmpty()
                            ? null
                            : events.skill().getAsDouble());
        }
    }

    @JsonInclude(JsonInclude.Include.NON_EMPTY)
    record WholeScores(
            String worst, Map<String, ScenarioScores.Score> model, Map<String, ScenarioScores.Score> gaussian) {
        static WholeScores of(Backtest backtest) {
            return new WholeScores(
                    backtest.scenarios().worst().name().toLowerCase(Locale.ROOT),
                    labelled(backtest.scenarios()),
                    labelled(backtest.gaussian()));
        }

        private static Map<String, ScenarioScores.Score> labelled(@Nullable ScenarioScores scores) {
            Map<String, ScenarioScores.Score> labelled = new LinkedHashMap<>();
            Optional.ofNullable(scores)
                    .ifPresent(known -> known.traits().forEach((trait, score) -> labelled.put(trait.label(), score)));
            return labelled;
        }
    }

    record Anomalies(long frames, long alarms) {}

    static BacktestResult of(Model model, int origins, Backtest backtest, List<Map.Entry<Path, Backtest.Card>> series) {
        Map<String, Card> baselines = new LinkedHashMap<>();
        backtest.baselines().forEach((name, card) -> baselines.put(name, Card.of(card)));
        Map<String, QuestionScores> questions = new LinkedHashMap<>();
        backtest.questions().forEach((name, scores) -> questions.put(name, QuestionScores.of(scores)));
        Diagnosis diagnosis = backtest.diagnosis();
        return new BacktestResult(
                Card.of(backtest.model()),
                WholeScores.of(backtest),
                baselines,
                backtest.parts().entrySet().stream()
                        .map(part -> new PartScores(
                                part.getKey().label(),
                                model.switchedOff().contains(part.getKey()),
                                part.getValue().all()))
                        .toList(),
                series.stream()
                        .map(one -> new SeriesScores(
                                one.getKey().toString(), one.getValue().all()))
                        .toList(),
                questions,
                diagnosis.scoredFrames() == 0 ? null : new Anomalies(diagnosis.scoredFrames(), diagnosis.alarms()),
                model.id(),
                origins);
    }
}
