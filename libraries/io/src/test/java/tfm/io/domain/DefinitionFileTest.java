package tfm.io.domain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tfm.core.InputException;
import tfm.core.domain.Domain;

class DefinitionFileTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            10,2~2,1                        | 1 2 10
            u,v,w~10,2,1~2,1,1              | 1 2 10
            1.0e+01,2.0e+00~2.0,1.0         | 1 2 10
            u,v~b,a~a,c                     | b a c
            b,a~a,c                         | b a c
            cost,to,from~1,a,b~1,c,a        | b a c
            ,source,target~0,b,a~1,a,c      | b a c
            """)
    void nodesAscendIfTheyAreIntegersAndElseComeAsTheyAppear(String edges, String ids) throws IOException {
        assertThat(domain("edges: a.csv", edges, "").layout().elements()).containsExactly(ids.split(" "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            index,sensor_id,latitude,longitude~0,77,34.1,-118.3~1,76,34.2,-118.2 | 77 76
            node,name,x,y,z~5,Left,1,2,3~4,Right,4,5,6                           | 5 4
            x,y,z~1,2,3~4,5,6                                                    | 0 1
            0.5,1.5~2.5,3.5                                                      | 0 1
            north~south                                                          | north south
            """)
    void aNodeTableGivesTheIds(String nodes, String ids) throws IOException {
        assertThat(domain("adjacency: a.csv, nodes: b.csv", "0,1~1,0", nodes)
                        .layout()
                        .elements())
                .containsExactly(ids.split(" "));
    }

    @Test
    void aCountKeepsNodesThatHaveNoEdge() throws IOException {
        assertThat(domain("edges: a.csv, nodes: 3, normalize: false", "0,1,5", "")
                        .laplacian()
                        .toDense()
                        .data)
                .containsExactly(5, -5, 0, -5, 5, 0, 0, 0, 0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            edges: a.csv, nodes: 2          | 0,1~1,2     | a.csv: line 2: the node '2' is not one of the 2
            edges: a.csv                    | 0,1,-2      | a.csv: the edge from 0 to 1 has the value -2.0
            edges: a.csv, weights: distance | 0,1         | needs a third column
            edges: a.csv                    | from,to     | lists no edges
            adjacency: a.csv                | 0,1,0~1,0,1 | 2 rows of 3 values
            adjacency: a.csv, nodes: 3      | 0,1~1,0     | 2 rows, but domain.nodes has 3
            laplacian: a.csv                | 1,-1~0,1    | entry [0, 1]
            """)
    void namesTheFileAndWhatIsWrong(String settings, String table, String message) {
        assertThatThrownBy(() -> domain(settings, table, ""))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    private Domain domain(String settings, String first, String second) throws IOException {
        Files.writeString(folder.resolve("a.csv"), first.replace('~', '\n'));
        Files.writeString(folder.resolve("b.csv"), second.replace('~', '\n'));
        return DefinitionFile.read(
                        Files.writeString(folder.resolve("s.yaml"), "name: s\ndomain: {" + settings + "}"),
                        Map.of(),
                        note -> {})
                .domain();
    }
}
