package tfm.streamapp.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.avro.Forecast;
import tfm.avro.Match;
import tfm.avro.Rejection;
import tfm.avro.Request;
import tfm.avro.Sample;
import tfm.avro.Spectrum;
import tfm.catalog.client.Store;
import tfm.catalog.client.Topic;
import tfm.core.definition.Task;
import tfm.core.history.Scaling;
import tfm.core.model.Model;
import tfm.core.model.SeenFrames;
import tfm.core.network.Parameters;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;
import tfm.core.transport.Covariance;
import tfm.core.transport.Endpoints;
import tfm.core.transport.Generator;
import tfm.core.transport.Matcher;
import tfm.core.transport.Route;
import tfm.core.transport.Transport;
import tfm.core.transport.Units;
import tfm.streamapp.Drivers;
import tfm.wire.codec.Floats;
import tfm.wire.codec.SingleObject;
import tfm.wire.output.OutputFormat;

class SamplesAndMatchesTest {
    private static final float[][] COEFFICIENTS = {{1, 2, 3}, {4, -2, 0}, {9, 1, 1}};

    @TempDir
    Path state;

    private Rig rig;
    private SignalStream stream;

    @BeforeEach
    void start() {
        rig = new Rig(state, OutputFormat.AVRO, Drivers.limits(100, 10, 500, Map.of()));
        stream = rig.define("generate: {}\nmatch: {to: other}", "a", "b", "c");
    }

    @AfterEach
    void nothingElseCameOut() {
        try (Rig closing = rig) {
            assertThat(List.of(Topic.SAMPLES, Topic.MATCHES, Topic.FORECASTS, Topic.REJECTED))
                    .allSatisfy(topic -> assertThat(rig.records(topic)).isEmpty());
            assertThat(rig.size(Store.REQUESTS)).isZero();
        }
    }

    @Test
    void aRequestIsStoredAndThenServedWithWhatTheModelGivesOnFiles() {
        Model model = serve(Task.GENERATE);

        request("{'stream':'s','id':'r','count':500,'seed':9}");

        assertThat(rig.records(Topic.SAMPLES)).isEmpty();
        rig.drain();
        List<TestRecord<String, byte[]>> records = rig.records(Topic.SAMPLES);
        float[][] expected = model.sample(500, 9);
        assertThat(records)
                .allMatch(record -> record.key().equals("s/r"))
                .extracting(record -> SingleObject.decode(record.value()))
                .isEqualTo(IntStream.range(0, 500)
                        .mapToObj(i -> new Sample(
                                "s", "r", i, 500, stream.layout().id(), model.id(), 9L, Floats.list(expected[i])))
                        .toList());
    }

    @Test
    void withoutASeedEachRequestGetsItsOwnAndNamesIt() {
        Model model = serve(Task.GENERATE);
        byte[] request = SingleObject.encode(new Request("s", "same", 1, null, null, null, null));

        rig.send(Topic.REQUESTS, null, request);
        rig.send(Topic.REQUESTS, null, request);
        rig.drain();

        List<Sample> samples = rig.read(Topic.SAMPLES, Sample.class);
        assertThat(samples)
                .hasSize(2)
                .allSatisfy(sample ->
                        assertThat(Floats.array(sample.getValues())).isEqualTo(model.sample(1, sample.getSeed())[0]));
        assertThat(samples)
                .extracting(Sample::getSeed)
                .doesNotHaveDuplicates()
                .allMatch(seed -> seed >= 0 && seed < 1L << 53);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'stream':'s','id':'r','count':1}                         | no-model       | tfm refit s --wait
            {'stream':'t','id':'r','count':1}                         | unknown-stream | no stream 't'
            {'stream':'s','id':'r','count':501}                       | too-large      | limit of 500
            {'stream':'s','id':'r','count':99999999999999999999}      | too-large      | limit of 500
            {'count':'many','stream':'s','id':'r'}                    | malformed      | 'count' must be a whole number
            {'stream':'s','id':'r','count':0}                         | malformed      | at least 1
            {'stream':'s','id':'r'}                                   | malformed      | 'count' is required
            {'stream':'s','id':'r','count':1,'seed':9007199254740992} | malformed      | below 2^53
            {'stream':'s','id':'r','count':1,'observed':[1,null]}     | wrong-length   | 2 values, but s has 3
            {'stream':'s','id':'r','count':1,'observed':{'z':1}}      | unknown-elements | 'observed'
            {'stream':'s','id':'r','count':1,'observed':[1,'x',2]}    | malformed      | 'observed[1]'
            {'stream':'s','id':'r','count':1,'level':[1,2,3]}         | malformed      | scaling: recent
            """)
    void aRejectionNamesTheRequestAndTheCause(String json, String reason, String message) {
        request(json);

        assertThat(rig.read(Topic.REJECTED, Rejection.class)).singleElement().satisfies(rejection -> {
            assertThat(List.of(rejection.getTopic(), rejection.getRequest(), rejection.getReason()))
                    .containsExactly("t.requests", "r", reason);
            assertThat(rejection.getMessage()).contains(message);
        });
    }

    @Test
    void aForecastThatIsTooLargeLeavesItsFrameItsMatch() {
        rig.close();
        rig = new Rig(state, OutputFormat.AVRO, Drivers.limits(100, 10, 500, Map.of(Topic.FORECASTS, 10)));
        stream = rig.define("period: 1m\nforecast: {}\nmatch: {to: other}", "a", "b", "c");
        serve(Task.MATCH);

        rig.frame(0, "'values':[1,2,3]");

        assertThat(rig.read(Topic.REJECTED, Rejection.class))
                .extracting(Rejection::getStream, Rejection::getReason)
                .containsExactly(tuple("s", "too-large"));
        assertThat(rig.records(Topic.MATCHES)).hasSize(1);
    }

    @Test
    void aRequestPastTheQueuesLimitIsRejectedAndTheGaugeShowsWhatWaits() {
        serve(Task.GENERATE);
        IntStream.rangeClosed(1, 101).forEach(id -> request("{'stream':'s','id':'r" + id + "','count':500}"));

        assertThat(rig.read(Topic.REJECTED, Rejection.class))
                .extracting(Rejection::getRequest, Rejection::getReason)
                .containsExactly(tuple("r101", "queue-full"));
        assertThat(rig.meters.get("tfm.queued.samples").gauge().value()).isEqualTo(50_000);
        rig.define("", "a", "b", "c");
        rig.drain();
        assertThat(rig.records(Topic.REJECTED)).hasSize(100);
        assertThat(rig.meters.get("tfm.queued.samples").gauge().value()).isZero();
    }

    @Test
    void aStreamsRequestDoesNotWaitBehindThoseOfAnother() {
        serve(Task.GENERATE);
        rig.copy("t");
        IntStream.range(0, 3).forEach(id -> request("{'stream':'s','id':'r','count':1}"));
        request("{'stream':'t','id':'r','count':1}");

        rig.drain();

        assertThat(rig.read(Topic.SAMPLES, Sample.class))
                .extracting(Sample::getStream)
                .containsExactly("s", "t", "s", "s");
    }

    @Test
    void aStoredRequestIsRejectedIfItsTaskIsTakenAway() {
        serve(Task.GENERATE);
        request("{'stream':'s','id':'r','count':3}");

        rig.define("", "a", "b", "c");
        rig.drain();

        assertThat(rig.read(Topic.REJECTED, Rejection.class))
                .extracting(Rejection::getRequest, Rejection::getReason, Rejection::getOffset)
                .containsExactly(tuple("r", "no-task", 0L));
    }

    @Test
    void observedValuesAreKeptHoweverTheyAreSent() {
        Model model = serve(Task.GENERATE);
        float[] observed = {Float.NaN, 7.3f, Float.NaN};

        request("{'stream':'s','id':'r','count':70,'seed':9,'observed':[null,7.3,null]}");
        request("{'observed':{'b':7.3,'z':1},'stream':'s','id':'r','count':70,'seed':9}");
        rig.send(
                Topic.REQUESTS,
                null,
                SingleObject.encode(new Request("s", "r", 70, 9L, Floats.list(observed), null, null)));
        rig.drain();

        float[][] onFiles = model.generator().sample(stream.definition(), 9, 0, 70, Scaling.identity(3), observed);
        assertThat(rig.read(Topic.SAMPLES, Sample.class))
                .hasSize(210)
                .allSatisfy(sample -> assertThat(sample.getValues())
                        .isEqualTo(Floats.list(onFiles[sample.getIndex()]))
                        .contains(7.3f));
    }

    @Test
    void observedValuesAreNotMisreadAfterTheElementsChange() {
        serve(Task.GENERATE);
        request("{'stream':'s','id':'r','count':1,'observed':[1,null,null]}");

        rig.define("generate: {}", "c", "b", "a");
        rig.drain();

        assertThat(rig.read(Topic.REJECTED, Rejection.class))
                .singleElement()
                .extracting(Rejection::getMessage)
                .asString()
                .contains("changed while the request waited");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "period: 1s"})
    void underRecentScalingEachSeriesGetsMatchesAndSamplesAtItsOwnLevel(String period) {
        rig.delete();
        stream = rig.define("scaling: recent\ngenerate: {perFrame: 1}\nmatch: {to: other}\n" + period, "a", "b", "c");
        Model matcher = serve(Task.MATCH);
        float[][] frames = IntStream.range(0, 300)
                .mapToObj(t -> Tensor.floats(3, i -> 9000 + t * (i + 1) % 7))
                .toArray(float[][]::new);

        for (int t = 0; t < frames.length; t++) {
            rig.frame(t, "'series':'high','values':" + Arrays.toString(frames[t]) + ",'backfill':" + (t < 299));
            rig.frame(t, "'series':'low','values':[1,2,3],'backfill':true");
        }
        serve(Task.GENERATE);
        rig.frame(300, "'series':'high','values':[9001,9002,9003]");
        rig.drain();

        Match match = rig.read(Topic.MATCHES, Match.class).get(0);
        assertThat(Floats.array(match.getValues()))
                .isEqualTo(matcher.matcher().match(stream.definition(), match.getSeed(), 0, List.of(frames), 299)[0])
                .containsExactly(frames[0], within(60f));
        assertThat(Floats.array(rig.read(Topic.SAMPLES, Sample.class).get(0).getValues()))
                .containsExactly(frames[0], within(60f));
        assertThat(rig.size(Store.FRAMES)).isEqualTo(2 * 288);
    }

    @Test
    void eachLiveFrameGetsItsSamplesOnceAModelServes() {
        rig.define("generate: {perFrame: 2}", "a", "b", "c");
        rig.frame(0, "'values':[1,2,3]");
        serve(Task.GENERATE);

        rig.frame(1, "'values':[1,2,3],'backfill':true");
        rig.frame(2, "'values':[1,2,3],'series':'x'");
        rig.drain();

        assertThat(rig.read(Topic.SAMPLES, Sample.class))
                .extracting(sample -> sample.getRequest() + " " + sample.getIndex())
                .containsExactly("x@2016-07-01T00:00:02Z 0", "x@2016-07-01T00:00:02Z 1");
    }

    @Test
    void eachLiveFrameIsMatchedEvenAtTheSameTimeOrEarlier() {
        rig.frame(9, "'values':[0,0,0]");
        Model model = serve(Task.MATCH);
        float[][] frames = {{1, 2, 3}, {3, Float.NaN, 1}, {5, 5, 5}};

        rig.frame(5, "'values':[1,2,3]");
        rig.frame(5, "'values':[3,null,1]");
        rig.frame(6, "'values':[7,7,7],'backfill':true");
        rig.frame(1, "'values':[5,5,5]");

        List<Match> matches = rig.read(Topic.MATCHES, Match.class);
        assertThat(matches)
                .extracting(match -> match.getTarget() + " "
                        + Duration.between(Rig.START, match.getTime()).toSeconds())
                .containsExactly("other 5", "other 5", "other 1");
        assertThat(matches).extracting(Match::getSeed).doesNotHaveDuplicates();
        for (int i = 0; i < frames.length; i++) {
            assertThat(Floats.array(matches.get(i).getValues()))
                    .isEqualTo(model.match(
                                    new float[][] {frames[i]}, matches.get(i).getSeed())[0]);
        }
    }

    @Test
    void channelsComeFlatOrByElementAndAreFilledApart() {
        rig.delete();
        rig.define("channels: 2\nperiod: 1s\nforecast: {horizon: 1}", "a", "b", "c");

        rig.frame(0, "'values':[1,10,null,null,3,30]");
        rig.frame(1, "'values':{'c':[5,50],'b':null,'a':[1,10],'z':[0,0]}");
        rig.frame(2, "'values':{'a':4}");
        rig.frame(3, "'values':[1,2,3]");

        assertThat(rig.read(Topic.SPECTRA, Spectrum.class))
                .extracting(spectrum -> spectrum.getValues() + " " + spectrum.getUnknownElements())
                .containsExactly("[1.0, 10.0, 2.0, 20.0, 3.0, 30.0] 0", "[1.0, 10.0, 3.0, 30.0, 5.0, 50.0] 1");
        assertThat(rig.read(Topic.FORECASTS, Forecast.class).get(1).getPoint())
                .hasToString("[[1.0, 10.0, 3.0, 30.0, 5.0, 50.0]]");
        assertThat(rig.read(Topic.REJECTED, Rejection.class))
                .extracting(Rejection::getMessage)
                .containsExactly(
                        "'a' has 1 values, but an element of s has 2",
                        "3 values, but s has 3 elements of 2 channels, so 6 values");
    }

    private void request(String json) {
        rig.send(Topic.REQUESTS, null, json.replace('\'', '"').getBytes(UTF_8));
    }

    @Test
    void aMatchStopsWhereTheDefinitionSays() {
        rig.delete();
        stream = rig.define("match: {to: other, at: 0.25}\nflow: {path: cfm, sigma: 0.001}", "a", "b", "c");
        Matcher matcher = serve(Task.MATCH).matcher();
        float[] frame = {40, 50, 60};
        rig.frame(0, "'values':" + Arrays.toString(frame));
        rig.drain();
        Match match = rig.read(Topic.MATCHES, Match.class).get(0);
        float[][] onFiles =
                matcher.match(stream.definition(), new Route(false, 0.25), match.getSeed(), 0, List.of(frame), 0);
        assertThat(Floats.array(match.getValues())).isEqualTo(onFiles[0]);
    }

    /** An untrained flow, which still adds noise. */
    private Model serve(Task task) {
        Endpoints ends = task == Task.GENERATE
                ? Endpoints.generating(stream, COEFFICIENTS)
                : Endpoints.matching(stream, new float[][] {{0, 0, 0}, {9, 0, 0}}, COEFFICIENTS);
        Transport flow = new Transport(stream, task, ends, new Tensor(1, 1, 3), ends.target(), Parameters.initial(1));
        Units units = new Units(Scaling.identity(3), stream.definition().scalesRecently());
        SeenFrames seen = SeenFrames.through(Rig.START);
        Model model = task == Task.MATCH
                ? Model.of(new Matcher(flow, units, units, null), seen)
                : Model.of(new Generator(flow, units, Covariance.of(COEFFICIENTS), null, new int[0]), seen);
        rig.serve(model);
        return model;
    }
}
