package tfm.catalog.covariates;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tfm.core.history.CovariateBuffer;
import tfm.core.history.Covariates;
import tfm.core.stream.SignalStream;

/** One stream's covariates in memory. Past a limit, those farthest from the present go. It is for one thread. */
public final class StreamCovariates {

    private static final Logger LOG = LoggerFactory.getLogger(StreamCovariates.class);

    /** They take about 30 bytes each, and a name about as much as so many. */
    private static final int MOST_VALUES = 2_000_000;

    private static final int VALUES_OF_A_NAME = 20;

    /** No series has this name. */
    private static final String ALL_SERIES = "";

    private final SignalStream stream;
    private final Map<String, CovariateBuffer> bySeries = new HashMap<>();
    private long size;

    public StreamCovariates(SignalStream stream) {
        this.stream = stream;
    }

    public void add(CheckedCovariates record, Instant now) {
        if (record.values().isEmpty()) {
            return;
        }
        CovariateBuffer buffer = bySeries.computeIfAbsent(
                Objects.requireNonNullElse(record.series(), ALL_SERIES),
                series -> new CovariateBuffer(stream.definition(), stream.layout()));
        size -= size(buffer);
        record.values().forEach((name, value) -> buffer.put(record.time(), name, value));
        size += size(buffer);
        if (size > MOST_VALUES) {
            LOG.warn(
                    "{}: the quarter of the covariates that is farthest from the present is dropped, since the limit is {} values",
                    stream.name(),
                    MOST_VALUES);
            thin(now.toEpochMilli(), true);
            if (size > MOST_VALUES - MOST_VALUES / 20) {
                thin(now.toEpochMilli(), false);
            }
        }
    }

    /** A series' own, over those for all series. Unaffected by later records. */
    public Covariates of(String series) {
        return Stream.of(series, ALL_SERIES)
                .flatMap(name -> Stream.ofNullable(bySeries.get(name)))
                .map(CovariateBuffer::covariates)
                .reduce(Covariates.NONE, Covariates::over);
    }

    private void thin(long now, boolean holding) {
        long[] distances = bySeries.values().stream()
                .flatMapToLong(CovariateBuffer::times)
                .map(time -> Math.abs(time - now))
                .sorted()
                .toArray();
        long reach = distances[3 * distances.length / 4] - 1;
        bySeries.values().forEach(one -> one.keep(now - reach, now + Math.max(0, reach), holding));
        bySeries.values().removeIf(one -> one.size() == 0);
        size = bySeries.values().stream().mapToLong(StreamCovariates::size).sum();
    }

    private static long size(CovariateBuffer buffer) {
        return buffer.size() + (long) VALUES_OF_A_NAME * buffer.names();
    }
}
