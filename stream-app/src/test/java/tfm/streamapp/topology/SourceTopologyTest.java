package tfm.streamapp.topology;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.avro.CheckedReading;
import tfm.avro.Rejection;
import tfm.avro.Spectrum;
import tfm.catalog.client.Topic;
import tfm.streamapp.Drivers;
import tfm.wire.output.OutputFormat;

/** Records of a user's own topic, in the shapes that people have. The time 1467331200000 is {@link Rig#START}. */
class SourceTopologyTest {
    private static final String CHANGES =
            "element: payload.after.sensor, value: payload.after.speed, time: payload.after.ts, timeUnit: us";

    private Rig rig;

    @BeforeEach
    void start(@TempDir Path stateDir) {
        rig = new Rig(stateDir, OutputFormat.AVRO, Drivers.limits(100, 10, 10, Map.of()));
    }

    @AfterEach
    void stop() {
        rig.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        values: speeds, time: ts         | {'ts':1467331200000,'speeds':{'a':'61.5','b':' 58','c':'n/a'}}
        values: speeds                   | {'speeds':['61.5',58,'']}
        values: '.', time: ts            | {'ts':1467331200000,'site':'north','tags':{},'a':61.5,'b':'58'}
        values: '.'                      | [61.5,58,null]
        values: '.', time: ts, batch: rows | {'rows':[{'ts':'2016-07-01T00:00Z','a':61.5,'b':58}]}
        """)
    void eachShapeGivesTheSameFrame(String source, String record) {
        define(source);

        assertThat(rig.fromSource(null, record, Topic.SPECTRA, Spectrum.class))
                .singleElement()
                .satisfies(frame -> {
                    assertThat(frame.getTime()).isEqualTo(Rig.START);
                    assertThat(frame.getValues()).startsWith(61.5f, 58f);
                    assertThat(frame.getMissing()).containsExactly(2);
                });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        element: sensor, value: speed, time: ts, batch: metrics | {'metrics':[{'ts':1467331200000,'sensor':'b','speed':61.5}]}
        element: sensor, value: speed, time: ts, batch: metrics | {'ts':1467331200000,'metrics':[{'sensor':'b','speed':61.5}]}
        element: sensor, value: speed, time: ts | [{'ts':1467331200000,'sensor':'b','speed':61.5}]
        element: $key, value: '.'               | 61.5
        element: $key, value: speed             | {'speed':'61.5'}
        """)
    void eachShapeGivesTheSameReading(String source, String record) {
        define(source);

        assertThat(rig.fromSource("b", record, Topic.ASSEMBLY, CheckedReading.class))
                .map(reading -> List.of(reading.getTime(), reading.getElement(), reading.getValue()))
                .containsExactly(List.of(Rig.START, "b", 61.5f));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        {'sensor':'a','speed':61.5,'ts':1467331200000}         | bad-time  | 'payload.after.ts' is 1467331200000, which looks like milliseconds; if it is, set source.timeUnit to ms
        {'sensor':'a','speed':61.5,'ts':'noon'}                | bad-time  | 'payload.after.ts' is "noon"
        {'sensor':'a','speed':61.5,'ts':'2031-01-01'}          | future-time | 'payload.after.ts' is "2031-01-01"
        {'sensor':'a','speed':'Amc=','ts':1467331200000000}    | malformed | 'payload.after.speed' is "Amc=", but must be a number; if it is a decimal
        {'sensor':'z','speed':1,'ts':1467331200000000}         | unknown-elements | 'payload.after.sensor' is "z"
        {'sensor':[1],'speed':1,'ts':1467331200000000}         | malformed | 'payload.after.sensor' is an array of 1, but must be
        {'sensor':'a','kmh':1,'ts':1467331200000000}           | malformed | 'payload.after' has [sensor, kmh, ts]
        null                                                   | malformed | 'payload.after' is null
        """)
    void aRejectionQuotesThePathAndTheValue(String row, String reason, String message) {
        define(CHANGES);

        assertThat(rig.fromSource(null, "{'payload':{'op':'c','after':" + row + "}}", Topic.REJECTED, Rejection.class))
                .singleElement()
                .satisfies(rejection -> {
                    assertThat(rejection.getReason()).isEqualTo(reason);
                    assertThat(rejection.getMessage()).contains(message);
                });
    }

    @Test
    void aDeleteAndItsTombstoneAreSkippedAndCounted() {
        define(CHANGES);

        assertThat(rig.fromSource("1", "{'payload':{'after':null,'op':'d'}}", Topic.REJECTED, Rejection.class))
                .isEmpty();
        assertThat(rig.fromSource("1", null, Topic.REJECTED, Rejection.class)).isEmpty();
        assertThat(rig.meters
                        .get("tfm.source.deletes")
                        .tag("stream", "s")
                        .counter()
                        .count())
                .isEqualTo(2);
    }

    @Test
    void aWrongItemCostsNoOtherOfItsBatch() {
        define("element: id, value: v");
        String batch = "[{'id':'a','v':1},{'id':'b','v':'x'},{'id':'c','v':3}]";

        assertThat(rig.fromSource(null, batch, Topic.ASSEMBLY, CheckedReading.class))
                .map(CheckedReading::getElement)
                .containsExactly("a", "c");
        assertThat(rig.fromSource(null, batch, Topic.REJECTED, Rejection.class))
                .map(Rejection::getMessage)
                .singleElement()
                .asString()
                .contains("1 of the batch's 3 items", "'v' is \"x\"");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"{'a':'x','card':'secret'}", "{'z':1,'card':'secret'}", "{'a':1,'card':secret}", "[['secret']]"})
    void aRejectionHoldsNothingOfARecordThatWasNotMeantForUs(String record) {
        define("values: '.'");

        assertThat(rig.fromSource(null, record, Topic.REJECTED, Rejection.class))
                .singleElement()
                .satisfies(rejection -> {
                    assertThat(rejection.getPayload().remaining()).isZero();
                    assertThat(rejection.getTruncated()).isTrue();
                    assertThat(rejection.getMessage()).doesNotContain("secret");
                });
    }

    @ParameterizedTest
    @CsvSource({"0, false", "1, true"})
    void whatTheTopicHeldBeforeItWasASourceIsBackfill(long held, boolean backfill) {
        define("values: '.'");
        rig.sourceHeld(held);

        assertThat(rig.fromSource(null, "[1,2,3]", Topic.SPECTRA, Spectrum.class))
                .map(Spectrum::getBackfill)
                .containsExactly(backfill);
    }

    private void define(String source) {
        rig.define("period: 5m\nsource: {topic: own, " + source + "}", "a", "b", "c");
    }
}
