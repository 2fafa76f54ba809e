package tfm.catalog.covariates;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tfm.catalog.CatalogStream;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;
import tfm.core.history.CovariateNames;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.Reason;
import tfm.wire.input.IncomingCovariates;
import tfm.wire.input.Times;

/**
 * A record of covariates, held against its stream.
 *
 * @param values those that the definition has, by its names for them
 * @param problem with one of the others
 */
public record CheckedCovariates(
        @Nullable String series,
        Instant time,
        Map<String, Float> values,
        @Nullable String problem) {

    /** So far ahead, a number is still taken for seconds. */
    private static final Duration FARTHEST = Duration.ofDays(3653);

    /** Throws {@link BadRecordException} for a wrong time. */
    public static CheckedCovariates of(CatalogStream stream, IncomingCovariates sent, Instant now) {
        StreamDefinition definition = stream.definition();
        CovariateNames names =
                new CovariateNames(definition, stream.signalStream().layout());
        Map<String, Float> values = new LinkedHashMap<>();
        String problem = null;
        for (Map.Entry<String, Float> value : sent.values().entrySet()) {
            try {
                values.put(names.require(value.getKey()), value.getValue());
            } catch (InputException e) {
                problem = e.getMessage();
            }
        }
        return new CheckedCovariates(
                sent.series(),
                Times.require(sent.time(), definition.zone(), definition.period(), now.plus(FARTHEST)),
                values,
                problem);
    }

    /** Rejects the record if it has a name that the stream lacks. */
    public void requireWhole() {
        if (problem != null) {
            throw new BadRecordException(
                    Reason.UNKNOWN_COVARIATE,
                    problem + (values.isEmpty() ? "" : "; the values of known names are used"));
        }
    }
}
