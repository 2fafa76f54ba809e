package tfm.core.question;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tfm.core.Fixtures;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Grid;
import tfm.core.flow.Noise;
import tfm.core.forecast.Scenarios;
import tfm.core.history.ArrayHistory;
import tfm.core.stream.SignalStream;

class QuestionTest {

    /** Three members of two steps of three values. */
    private static final Scenarios FORECAST = new Scenarios(new float[2][3], new float[][][] {
        {{1, 2, 3}, {4, 5, 6}}, {{2, 2, 2}, {2, 2, 2}}, {{9, 0, 1}, {1, 1, 7}}
    });

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {combine: sum}                                         | [6.0, 9.0] []
            {combine: sum, steps: sum}                             | [19.0] []
            {elements: [2, 0], combine: mean, steps: max}          | [5.0] []
            {elements: [1], above: 1}                              | [0.0, 0.0] [0.6666667, 0.6666667]
            {elements: [0, 1], combine: min, steps: min, below: 2} | [1.0] [0.6666667]
            """)
    void eachMemberAnswersAndThePointIsTheirMedianOrAnElementsOwn(String question, String expected) {
        Answer answer =
                Question.all(stream("questions: {q: " + question + "}")).get(0).answer(FORECAST);
        assertThat(Arrays.toString(answer.point()) + " " + Arrays.toString(answer.probability()))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            questions: {q: {elements: [0, 9], combine: sum}}   | questions.q.elements has '9', which is no element
            questions: {q: {elements: [0, 0], combine: sum}}   | has '0' twice
            questions: {q: {elements: [0, 1]}}                 | questions.q needs combine
            questions: {q: {combine: sum, alert: 0.8}}         | questions.q.alert needs below or above
            questions: {q: {combine: sum, below: 1, alert: 80}} | must be a probability
            questions: {q: {combine: sum, below: 1, above: 2}} | ask two questions
            questions: {q: {combine: sum, stpes: sum}}         | the nearest known key is 'steps'
            questions: {=1+1: {combine: sum}}                  | must be named
            questions: [q]                                     | a key for each name
            questions: {q: {combine: sum}}, channels: 2        | needs a channel
            covariates: [rain, Rain]                           | lists 'Rain' twice
            covariates: ["works:1"]                            | no colon
            """)
    void aWrongDefinitionIsRefusedWithItsKey(String keys, String message) {
        assertThatThrownBy(() -> stream(keys))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aQuestionAboutOneElementAgreesWithThatElementsForecast() {
        SignalStream stream =
                stream("questions: {each: {elements: [1], above: 0.1}, peak: {elements: [1], steps: max}}");
        ArrayHistory history = ArrayHistory.of(
                stream.grid(Instant.EPOCH), new Noise(1).tensor(1, 200, 3).items());
        Scenarios forecast =
                Fixtures.randomForecaster(stream, history).forecast(stream.definition(), history.end(), 3, 1);
        Answer each = Question.all(stream).get(0).answer(forecast);
        Answer peak = Question.all(stream).get(1).answer(forecast);

        for (int step = 0; step < 12; step++) {
            float[][][] own = forecast.quantiles(List.of(0.05, 0.75, 1.0 - each.probability()[step]));
            assertThat(each.point()[step]).isEqualTo(forecast.point()[step][1]);
            assertThat(each.quantile(0.05)[step]).isEqualTo(own[0][step][1]);
            assertThat(peak.quantile(0.75)[0]).isGreaterThanOrEqualTo(own[1][step][1]);
            assertThat(own[2][step][1]).isCloseTo(0.1f, within(0.01f));
        }
    }

    @Test
    void aStoredDefinitionKeepsItsQuestionsInTheirOrder() {
        StreamDefinition used = stream("covariates: [rain], questions: {z: {combine: sum}, a: {elements: [1]}}")
                .definition();
        assertThat(StreamDefinition.parse(used.toJson())).isEqualTo(used);
        assertThat(StreamDefinition.parse(used.toJson()).questions().keySet()).containsExactly("z", "a");
    }

    private static SignalStream stream(String keys) {
        return SignalStream.of(
                StreamDefinition.parse("{name: s, domain: {grid: [1, 3]}, period: 1h, forecast: {}, " + keys + "}"),
                new Grid(1, 3, false, false).domain(0, false));
    }
}
