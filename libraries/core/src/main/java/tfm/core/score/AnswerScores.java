package tfm.core.score;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.Prefetcher;
import tfm.core.Progress;
import tfm.core.forecast.Forecaster;
import tfm.core.forecast.Scenarios;
import tfm.core.history.Origin;
import tfm.core.question.Answer;
import tfm.core.question.Question;
import tfm.core.stream.SignalStream;

/**
 * How a question's answers fared. One is scored only if all readings that it is about were read.
 *
 * @param mae of the median
 * @param coverage of the 90% band
 * @param events null for a question without a threshold
 */
public record AnswerScores(
        long answers, double mae, double coverage, @Nullable Events events) {

    /**
     * The scores of the probabilities.
     *
     * @param probability their mean
     * @param frequency how often the threshold was passed
     * @param brier their mean squared error
     */
    public record Events(double probability, double frequency, double brier) {

        /** The share of the Brier score of always giving the frequency that they save. Empty if the event always or never came. */
        public OptionalDouble skill() {
            return frequency > 0 && frequency < 1
                    ? OptionalDouble.of(1 - brier / frequency / (1 - frequency))
                    : OptionalDouble.empty();
        }
    }

    /** By name. A question with nothing to score is absent. */
    public static Map<String, AnswerScores> of(
            SignalStream stream,
            Forecaster forecaster,
            List<Origin> origins,
            ToLongFunction<Origin> seed,
            Progress progress) {
        List<Question> questions = Question.all(stream);
        int horizon = stream.definition().requireForecast().horizon();
        Iterator<List<Answer>> all = Prefetcher.of(stream.values(), origins.size(), i -> {
            Scenarios forecast = forecaster.forecast(
                    stream.definition(),
                    origins.get(i),
                    Question.members(stream, horizon),
                    seed.applyAsLong(origins.get(i)));
            return questions.stream().map(question -> question.answer(forecast)).toList();
        });
        List<Sums> sums = questions.stream().map(Sums::new).toList();
        for (int i = 0; !questions.isEmpty() && i < origins.size(); i++) {
            float[][] truth = origins.get(i).future(horizon, stream.values());
            List<Answer> answers = all.next();
            IntStream.range(0, sums.size()).forEach(k -> sums.get(k).add(answers.get(k), truth));
            progress.report((i + 1.0) / origins.size(), "questions");
        }
        Map<String, AnswerScores> scores = new LinkedHashMap<>();
        sums.stream().filter(one -> one.count > 0).forEach(one -> scores.put(one.question.name(), one.scores()));
        return scores;
    }

    private static final class Sums {
        private final Question question;
        private long count;
        private double errors;
        private double covered;
        private double probabilities;
        private double events;
        private double squares;

        Sums(Question question) {
            this.question = question;
        }

        void add(Answer answer, float[][] future) {
            float[] truth = question.of(future);
            float[] point = answer.point();
            for (int step = 0; step < truth.length; step++) {
                if (!Float.isNaN(truth[step])) {
                    double probability = answer.probability().length == 0 ? 0 : answer.probability()[step];
                    int event = question.settings().happens(truth[step]) ? 1 : 0;
                    count++;
                    errors += Math.abs(point[step] - truth[step]);
                    covered += Errors.covers(answer.members()[step], Errors.UPPER - Errors.LOWER, truth[step]) ? 1 : 0;
                    probabilities += probability;
                    events += event;
                    squares += (probability - event) * (probability - event);
                }
            }
        }

        AnswerScores scores() {
            return new AnswerScores(
                    count,
                    errors / count,
                    covered / count,
                    question.settings().hasThreshold()
                            ? new Events(probabilities / count, events / count, squares / count)
                            : null);
        }
    }
}
