package tfm.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.core.domain.Grid;
import tfm.core.tensor.SparseMatrix;

/** The manual's example of the library. It lies outside the library's packages, so it sees only what users see. */
class SwirlsTest {
    @ParameterizedTest
    @ValueSource(strings = {"Swirls", "NextHour"})
    void theManualShowsTheCodeThatIsCompiled(String example) throws IOException {
        String source = Files.readString(Path.of("src/test/java/tfm/example/" + example + ".java"));
        String body =
                source.substring(source.indexOf('\n', source.indexOf(" run(")) + 1, source.lastIndexOf("    }\n}"));

        assertThat(Files.readString(Path.of("../../docs/library.md"))).contains(body.indent(-8));
    }

    @Test
    void samplesOfSwirlsHaveNoSourcesOrSinks() {
        SparseMatrix boundary = new Grid(4, 4, true, true).domain(1, false).boundary();

        assertThat(List.of(Swirls.run())).hasSize(100).allSatisfy(flow -> {
            double[] inflow = new double[16];
            IntStream.range(0, 16)
                    .forEach(node -> boundary.row(node, (edge, sign) -> inflow[node] += sign * flow[edge]));
            assertThat(inflow).containsExactly(new double[16], within(1e-3));
            assertThat(IntStream.range(0, flow.length)
                            .mapToDouble(edge -> flow[edge] * flow[edge])
                            .sum())
                    .isGreaterThan(5);
        });
    }
}
