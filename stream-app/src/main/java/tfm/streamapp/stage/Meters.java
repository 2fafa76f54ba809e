package tfm.streamapp.stage;

import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.LongStream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import tfm.avro.Forecast;
import tfm.avro.Rejection;
import tfm.avro.Score;
import tfm.avro.Spectrum;
import tfm.avro.StepScore;
import tfm.catalog.report.Tallied;
import tfm.wire.codec.Reason;

/** Counts what the stages write. A stream is a label only on records of one that is defined, and a series never is. */
public record Meters(MeterRegistry registry) {
    public Meters {
        Arrays.stream(Reason.values()).forEach(reason -> registry.counter("tfm.rejections", "reason", reason.code()));
    }

    /** A source's record of a deleted row, or its tombstone. */
    public void skipDelete(String stream) {
        registry.counter("tfm.source.deletes", "stream", stream).increment();
    }

    public void count(Tallied kind, String stream, long readings) {
        registry.counter(kind.metric(), "stream", stream).increment((double) readings);
    }

    /** Takes how long ago the record's input was written. */
    void observe(@Nullable SpecificRecord output, Duration age) {
        if (output instanceof Spectrum frame) {
            registry.counter("tfm.frames", "stream", frame.getStream()).increment();
        } else if (output instanceof Rejection rejection) {
            registry.counter("tfm.rejections", "reason", rejection.getReason()).increment();
        } else if (output instanceof Forecast forecast) {
            io.micrometer.core.instrument.Timer.builder("tfm.forecast.latency")
                    .tag("stream", forecast.getStream())
                    .serviceLevelObjectives(LongStream.of(50, 100, 250, 500, 1000, 2500, 10_000, 60_000)
                            .mapToObj(Duration::ofMillis)
                            .toArray(Duration[]::new))
                    .register(registry)
                    .record(age);
        } else if (output instanceof Score score) {
            for (StepScore step : score.getSteps()) {
                Map.of("mae", step.getMae(), "crps", step.getCrps(), "coverage", step.getCoverage())
                        .forEach((name, value) -> registry.summary("tfm.live." + name, "stream", score.getStream())
                                .record(value));
            }
        }
    }
}
