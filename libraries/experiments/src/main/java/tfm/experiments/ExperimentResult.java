package tfm.experiments;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tfm.core.distance.Comparison;

/**
 * One experiment's table.
 *
 * @param picture the file's path; null if this Java cannot draw
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record ExperimentResult(
        String name,
        String task,
        String remark,
        List<Row> rows,
        @Nullable Floor floor,
        @Nullable String picture) {
    /** A method's scores beside the paper's W1. They are null if its flow diverged. */
    public record Row(
            String table,
            String method,
            @Nullable Double paper,
            @JsonUnwrapped @Nullable Comparison scores) {}

    /** What real frames score. */
    public record Floor(String method, @JsonUnwrapped Comparison scores) {}
}
