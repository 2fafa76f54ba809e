package tfm.wire;

import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tfm.avro.Score;
import tfm.avro.StepScore;

/** Reads back what the stream-app has published, in whichever output format, without a registry. */
public final class Published {
    private static final JsonMapper JSON = new JsonMapper();

    private Published() {}

    /** Empty if the value is no score. Of JSON, only the steps are read. */
    public static Optional<Score> score(byte @Nullable [] value) {
        try {
            if (value == null || SingleObject.recognizes(value)) {
                return Optional.of(SingleObject.decode(value, Score.class));
            } else if (Confluent.schemaId(value).isPresent()) {
                return Optional.of((Score) SingleObject.decodeAs(Score.getClassSchema(), value, Confluent.HEADER));
            }
            List<StepScore> steps = JSON.readTree(value)
                    .path("steps")
                    .valueStream()
                    .map(step -> new StepScore(
                            step.path("step").asInt(),
                            step.path("model").asText(),
                            step.path("mae").asDouble(),
                            step.path("crps").asDouble(Double.NaN),
                            step.path("coverage").asDouble()))
                    .toList();
            return Optional.of(new Score("", "", Instant.EPOCH, 0.0, List.of(), steps));
        } catch (IOException | BadRecordException e) {
            return Optional.empty();
        }
    }
}
