package tfm.experiments;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tfm.core.distance.Comparison;

/**
 * One experiment's table.
 *
 * @param tsbm the best W1 of topological Schrödinger bridge matching, as the paper reports it
 * @param picture the file's path; null if this Java cannot draw
 * @param pathPicture the same for the path of a match
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record ExperimentResult(
        String name,
        String task,
        String remark,
        List<Row> rows,
        Reference gaussian,
        @Nullable Double tsbm,
        @Nullable Reference floor,
        @Nullable String picture,
        @Nullable String pathPicture) {
    /** A method's scores beside the paper's W1. They are null if its flow diverged. With several seeds, each has a standard deviation. */
    public record Row(
            String table,
            String method,
            @Nullable Double paper,
            @JsonUnwrapped @Nullable Comparison scores,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            Comparison deviation) {}

    /** What real frames score, or those of a Gaussian. */
    public record Reference(String method, @JsonUnwrapped Comparison scores) {}
}
