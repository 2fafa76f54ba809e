package tfm.streamapp.web;

import java.util.List;
import org.jspecify.annotations.Nullable;
import tfm.avro.Answer;

/** An {@link Answer} with its times in epoch milliseconds, as the page has all others. */
public record AnswerView(
        String question,
        long time,
        List<Long> times,
        List<Float> point,
        List<Double> levels,
        List<List<Float>> quantiles,
        @Nullable List<Float> probability) {

    static List<AnswerView> of(List<Answer> answers) {
        return answers.stream()
                .map(answer -> new AnswerView(
                        answer.getQuestion(),
                        answer.getTime().toEpochMilli(),
                        Fan.millis(answer.getTimes()),
                        answer.getPoint(),
                        answer.getLevels(),
                        answer.getQuantiles(),
                        answer.getProbability()))
                .toList();
    }
}
