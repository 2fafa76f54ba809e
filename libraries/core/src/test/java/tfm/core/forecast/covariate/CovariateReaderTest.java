package tfm.core.forecast.covariate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Domain;
import tfm.core.domain.Layout;
import tfm.core.history.ArrayHistory;
import tfm.core.history.CovariateBuffer;
import tfm.core.history.Covariates;
import tfm.core.history.TimeGrid;
import tfm.core.stream.SignalStream;

class CovariateReaderTest {

    private static final Instant START = Instant.parse("2024-10-25T22:00:00Z");

    /** The hours count from midnight in Berlin, and the second day has 25. A value is written as hour=number. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            rain                    | 0=1 1=2 2=3    | 2    | 3
            rain                    | 0=1 1=2 2=3    | 3    | NaN
            rain                    | 1=2            | 0    | NaN
            rain                    | 0=1 1=2 9=3    | 8    | 2
            rain                    | 0=1 720=0      | 719  | 1
            rain                    | 0=1 720=0      | 999  | 0
            rain                    | 0=1            | 23   | 1
            rain                    | 0=1            | 24   | NaN
            rain                    | 0=1 24=2       | 48   | 2
            rain                    | 0=1 24=2       | 49   | NaN
            rain                    | 0=1 5=NaN      | 6    | NaN
            rain                    | 0=1 0=4        | 0    | 4
            rain                    | 1=4 1.5=2 0=9  | 1    | 3
            rain                    | 0=1 0.95=3 1=9 | 0    | 2
            rain                    | 0=1 0.999=2    | 1    | 2
            {name: rain, holds: 7d} | 0=1            | 167  | 1
            {name: rain, holds: 1h} | 0=1 9=1        | 1    | NaN
            """)
    void aValueHoldsUntilTheNextButDoesNotOutliveItsKind(String covariate, String values, int hour, float expected) {
        SignalStream stream = stream(covariate);
        CovariateBuffer buffer = new CovariateBuffer(stream.definition(), stream.layout());
        for (String value : values.split(" ")) {
            String[] parts = value.split("=");
            buffer.put(
                    START.plusSeconds(Math.round(3600 * Double.parseDouble(parts[0]))),
                    "Rain",
                    Float.parseFloat(parts[1]));
        }
        assertThat(read(stream, buffer.covariates(), hour)).containsExactly(expected);
    }

    @Test
    void anElementsOwnValueHidesThatOfAllAndAnUpperLayerHidesBoth() {
        SignalStream stream = stream("{name: works, perElement: true}");
        Covariates sent = new CovariateBuffer(stream.definition(), stream.layout())
                .put(START, "works", 0)
                .put(START, "works:B", 1)
                .covariates();
        Covariates changed = new CovariateBuffer(stream.definition(), stream.layout())
                .put(START, "works:a", 7)
                .covariates();
        assertThat(read(stream, sent, 0)).containsExactly(0, 1);
        assertThat(read(stream, changed.over(sent), 0)).containsExactly(7, 1);
    }

    /** The grid starts in summer, so its fourth day begins at 23:00 by the clock. */
    @Test
    void aDailyFrameTakesTheHoursOfItsLocalDay() {
        SignalStream stream = stream("rain");
        Instant midnight = Instant.parse("2024-10-28T23:00:00Z");
        Covariates rain = new CovariateBuffer(stream.definition(), stream.layout())
                .put(midnight.minusSeconds(3600), "rain", 8)
                .put(midnight, "rain", 1)
                .put(midnight.plusSeconds(23 * 3600), "rain", 3)
                .covariates();
        CovariateReader reader = new CovariateReader(
                stream,
                ArrayHistory.of(new TimeGrid(START, Duration.ofDays(1)), new float[0][])
                        .with(rain));
        assertThat(List.of(reader.at(0, 2)[0], reader.at(0, 3)[0])).containsExactly(8f, 2f);
    }

    @Test
    void aNameThatTheStreamLacksIsRefused() {
        SignalStream stream = stream("rain, {name: works, perElement: true}");
        CovariateBuffer buffer = new CovariateBuffer(stream.definition(), stream.layout());
        assertThatThrownBy(() -> buffer.put(START, "snow", 1)).hasMessageContaining("has the covariates [rain, works]");
        assertThatThrownBy(() -> buffer.put(START, "rain:a", 1)).hasMessageContaining("perElement");
        assertThatThrownBy(() -> buffer.put(START, "works:z", 1)).hasMessageContaining("names no element");
    }

    private static float[] read(SignalStream stream, Covariates covariates, int hour) {
        return new CovariateReader(
                        stream,
                        ArrayHistory.of(stream.grid(START), new float[0][]).with(covariates))
                .at(0, hour);
    }

    private static SignalStream stream(String covariates) {
        Layout layout = new Layout(List.of("a", "b"));
        return SignalStream.of(
                StreamDefinition.parse(
                        "{name: s, domain: {edges: e}, period: 1h, zone: Europe/Berlin, forecast: {}, covariates: ["
                                + covariates + "]}"),
                Domain.ofLaplacian(layout, true, new double[][] {{1, -1}, {-1, 1}}));
    }
}
