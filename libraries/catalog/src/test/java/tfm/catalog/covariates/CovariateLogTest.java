package tfm.catalog.covariates;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.common.KafkaException;
import org.junit.jupiter.api.Test;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogStream;
import tfm.catalog.SmallStreams;
import tfm.catalog.client.FakeKafka;
import tfm.core.forecast.covariate.CovariateReader;
import tfm.core.history.ArrayHistory;

class CovariateLogTest {

    private static final String KEYS = "period: 1h\nforecast: {}\ncovariates: [rain, tmax]";

    private final FakeKafka kafka = FakeKafka.withTopics();
    private final Catalog catalog = new Catalog(kafka.cluster());
    private final CovariateLog log = new CovariateLog(kafka.cluster(), catalog, null, 100);

    @Test
    void aLaterRecordReplacesWhatItNamesAndASeriesOwnHidesThatOfAll() {
        CatalogStream stream = define("s", KEYS);
        send("s", "'values':{'rain':1,'tmax':20}");
        send("s", "'series':'a','values':{'tmax':30}");
        assertThat(read(stream, "a")).containsExactly(1f, 30f);

        send("s", "'values':{'rain':2,'snow':5}");
        kafka.append("tfm.covariates", null, new byte[] {1, 2, 3});
        log.catchUp();

        assertThat(read(stream, "a")).containsExactly(2f, 30f);
        assertThat(read(stream, "b")).containsExactly(2f, 20f);
    }

    @Test
    void aStreamGetsItsOwnFromItsCreationOnWheneverItIsAskedAbout() {
        CatalogStream first = define("first", KEYS);
        send("second", "'values':{'rain':9}");
        CatalogStream second = define("second", KEYS);
        send("second", "'values':{'tmax':5}");
        send("first", "'values':{'rain':1}");

        assertThat(read(first, "a")).containsExactly(1f, Float.NaN);
        assertThat(read(second, "a")).containsExactly(Float.NaN, 5f);
    }

    @Test
    void aReadThatFailsIsAnErrorAndIsMadeUpLater() {
        CatalogStream stream = define("s", KEYS);
        CatalogStream plain = define("plain", "period: 1h");
        send("s", "'values':{'rain':1}");
        kafka.silence(true);
        assertThatThrownBy(() -> read(stream, "a")).isInstanceOf(KafkaException.class);
        assertThat(read(plain, "a")).isEmpty();
        kafka.silence(false);

        assertThat(read(stream, "a")).containsExactly(1f, Float.NaN);
    }

    @Test
    void aPassingLackOfMemorySkipsNoRecord() {
        CatalogStream stream = define("s", KEYS);
        send("s", "'values':{'rain':1}");
        kafka.beforePoll(() -> {
            kafka.beforePoll(() -> {});
            throw new OutOfMemoryError("another thread took it");
        });

        assertThat(read(stream, "a")).containsExactly(1f, Float.NaN);
    }

    private CatalogStream define(String name, String keys) {
        CatalogStream stream = SmallStreams.define(kafka.cluster(), name, keys);
        catalog.catchUp();
        return stream;
    }

    private void send(String stream, String fields) {
        kafka.append(
                "tfm.covariates",
                null,
                ("{'stream':'" + stream + "','time':'2030-01-01T00:00'," + fields + "}")
                        .replace('\'', '"')
                        .getBytes(UTF_8));
    }

    private List<Float> read(CatalogStream stream, String series) {
        CovariateReader reader = new CovariateReader(
                stream.signalStream(),
                ArrayHistory.of(stream.signalStream().grid(Instant.parse("2030-01-01T00:00:00Z")), new float[0][])
                        .with(log.of(stream, series)));
        return IntStream.range(0, stream.definition().covariates().size())
                .mapToObj(covariate -> reader.at(covariate, 0)[0])
                .toList();
    }
}
