package tfm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;

/** One run of the command in this JVM. */
public record Run(int exitCode, String out, String err) {

    public static Run tfm(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int code = Tfm.run(
                new PrintWriter(out),
                new PrintWriter(err, true),
                Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
        return new Run(code, out.toString(), err.toString());
    }

    public JsonNode json() throws IOException {
        assertThat(exitCode).as(err).isZero();
        return new ObjectMapper()
                .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                .readTree(out);
    }

    public void assertRefused(String... parts) {
        assertThat(err).hasLineCount(1).startsWith("tfm: ").contains(parts);
        assertThat(out).isEmpty();
        assertThat(exitCode).isEqualTo(2);
    }

    /** Runs the next commands that {@code init --json} has printed, with a short fit, and with their outputs in a folder. */
    public void followIn(Path folder) throws IOException {
        for (JsonNode next : json().path("next")) {
            Run run = tfm(Arrays.stream(next.asText()
                            .replace(
                                    "--budget 2m",
                                    "--set flow.training.iterations=20 --set flow.training.width=8 --set forecast.members=2")
                            .split(" "))
                    .skip(1)
                    .map(word -> word.matches("model.safetensors|report.html") ? folder.resolve(word) : word)
                    .toArray());
            assertThat(run.exitCode).as(run.err).isZero();
        }
    }
}
