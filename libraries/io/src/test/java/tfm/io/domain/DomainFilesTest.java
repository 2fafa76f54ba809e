package tfm.io.domain;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static tfm.io.Refusals.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.core.domain.Domain;
import tfm.io.Forms;
import tfm.io.StreamFiles;

/** Edges, nodes and matrices as users have them. */
class DomainFilesTest {
    @TempDir
    Path folder;

    private final List<String> notes = new ArrayList<>();

    /** Each is the path a–b–c with the weights 2.5 and 4. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
      edges: t                      | a,b,2.5~b,c,4
      edges: t                      | Roads~~von;nach;Gewicht~a;b;2,5~b;c;4
      edges: t                      | a\tb\t2.5~# a remark~b\tc\t4
      edges: t                      | a  b  2.5~b  c  4
            edges: t                      | % sym weighted~% 2 3 3~a b 2.5~b c 4
            edges: t                      | a b {'kind': 'main road', 'weight': 2.5}~b c {'weight': np.float64(4.0)}
            edges: t                      | a,b,{'weight': 2.5, 'lanes': 2}~b,c,{'weight': 4, 'lanes': 1}
            edges: t                      | branch,fbus,tbus,x~7,a,b,2.5~8,b,c,4
            edges: t, format: {fromColumn: up, toColumn: down, weightColumn: k} | k,down,up,m~2.5,b,a,9~4,c,b,9
            edges: t, format: {ignoreColumns: [1]} | 7,a,b,2.5~8,b,c,4
      edges: t                      | ,0,1,2~0,a,b,2.5~1,b,c,4
      edges: t                      | 0,1,2~a,b,2.5~b,c,4
      edges: t                      | road,from,to,kind,w,~M1,a,b,fast,2.5,~M2,b,c,slow,4,~,,,,,
      edges: t, ids: [a, b, c]      | 0,1,2.5~1,2,4
      edges: t, ids: [a, b, c]      | 1,2,2.5~2,3,4
      edges: t, format: {decimal: comma} | a\tb\t2,500~b\tc\t4,000
      adjacency: t, ids: [a, b, c]  | 0 2.5 0~2.5 0 4~0 4 0
      adjacency: t, ids: [a, b, c]  | ,0,1,2~0,0,2.5,0~1,2.5,0,4~2,0,4,0
      adjacency: t, ids: [a, b, c]  | 0,1,2~0,2.5,0~2.5,0,4~0,4,0
      adjacency: t, ids: [a, b, c]  | ,c,a,b~b,4,2.5,0~a,0,NaN,2.5~c,0,0,4
      adjacency: t                  | id;a;b;c~a;0;2,5;0~b;2,5;0;4~c;0;4;0
      adjacency: t, ids: [a, b, c]  | "","V1","V2","V3"~"1",0,2.5,0~"2",2.5,0,4~"3",0,4,0
            edges: t                      | from,to,id,lanes~a,b,17,2.5~b,c,18,4
            adjacency: t                  | a,b,c~0,2.5,0~2.5,0,4~0,4,0
      adjacency: t                  | a,0,2.5,0~b,2.5,0,4~c,0,4,0
      laplacian: t, ids: [a, b, c]  | ,b,a,c~b,6.5,-2.5,-4~a,-2.5,2.5,0~c,-4,0,4
      """)
    void eachFormGivesTheSameGraph(String settings, String table) throws IOException {
        Domain domain = DefinitionFile.read(define(settings, table), Map.of(), note -> {})
                .domain();
        assertThat(domain.layout().elements()).containsExactly("a", "b", "c");
        assertThat(domain.laplacian().toDense().data)
                .containsExactly(new double[] {2.5, -2.5, 0, -2.5, 6.5, -4, 0, -4, 4}, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
      Left Amygdala~Left Insula~Brain Stem Core | Left Amygdala,Left Insula,Brain Stem Core
      Region 1~Region 2~Region 3                | Region 1,Region 2,Region 3
      1 Precentral 2001~2 Insula 2002~3 Pons 2003 | 1,2,3
      "x"~30~20~10                              | 30,20,10
            0~north~south~west                        | north,south,west
            0~2~1                                     | 0,2,1
            773869,767541,767542                      | 773869,767541,767542
      Sensors~id;lat;lon~7;1,5;2,5~8;1,5;2,5~9;1,5;2,5 | 7,8,9
      """)
    void aListOfNodesGivesItsIds(String table, String ids) throws IOException {
        assertThat(DefinitionFile.read(define("grid: [1, 3], nodes: t", table), Map.of(), note -> {})
                        .domain()
                        .layout()
                        .elements())
                .containsExactly(ids.split(","));
    }

    @Test
    void repeatedRowsAreMergedWithANote() throws IOException {
        assertThat(eigenvalues(define("edges: t", "0,1,5~0,1,5~1,0,5~1,2,5")))
                .containsExactly(new double[] {0, 5, 15}, within(1e-6));
        assertThat(String.join("\n", notes))
                .contains(
                        "merged 2 repeated or reversed rows, which leaves 2 edges",
                        "t: comma-separated UTF-8 text; no header");
        assertThat(eigenvalues(define("edges: t", "0,1,4~1,0,6"))).containsExactly(new double[] {0, 10}, within(1e-6));
    }

    @ParameterizedTest
    @ValueSource(strings = {"edges: t", "adjacency: m", "adjacency: 'two.mat:ring'", "edges: edge-index.npy"})
    void aOneWayRingIsMadeSymmetricWithANote(String source) throws IOException {
        Files.writeString(folder.resolve("m"), "0,1,0\n0,0,1\n1,0,0");
        Files.copy(Forms.path("two.mat"), folder.resolve("two.mat"));
        Files.copy(Forms.path("edge-index.npy"), folder.resolve("edge-index.npy"));
        assertThat(eigenvalues(define(source, "0,1~1,2~2,0"))).containsExactly(new double[] {0, 3, 3}, within(1e-6));
        assertThat(String.join("\n", notes)).contains("symmetric");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
      edges: t                   | links,rechts~S1,S2~S2,S3      | 'domain.format: {header: true}'
      edges: t                   | 1,10,11~2,11,12~3,12,10       | 'domain.format: {fromColumn: C}'
            grid: [1, 3], nodes: t     | 0~701~702~703                 | 'domain.nodesFormat: {header: true}'
            points: t                  | 7,10,20~8,10,30~9,20,30       | ids or a coordinate
            adjacency: t               | 0,1,2,3~1,0,.5,0~2,.5,0,.5~3,0,.5,0 | could be ids or values
            edges: t                   | a,b,1~b,c,2~Total,,3          | line 3: the last row starts with 'Total'
      edges: t, ids: [a, b, c, d] | 1,2~2,3                      | the node '1' is not one of the 4
      edges: t, ids: [a], nodes: 1 | a,b                         | replaces nodes
      points: t                  | id,x,y~a,1,2~b,2,3~Total,3,5  | a spreadsheet's sum
      adjacency: t               | 0,1,1~1,0,1~1,1,0~1,1,0       | 4 rows of 3 values
      adjacency: t               | 0,1,1~1,0,~1,1,0              | line 2: column 3 has no value
      adjacency: t               | ,b,B~b,0,1~c,1,0              | no row for the node 'B'
            adjacency: t               | ,a,b~a,0,1~c,1,0              | no row for the node 'b'
      adjacency: t               | 0,701,702,703~701,0,1,1~702,1,0,1~703,1,1,0 | could be ids or values
      laplacian: t               | 1,2~2,1                       | [0, 1]
      grid: [2, 2], order: 1, triangles: t | n1,n2,n3            | no other row follows
      """)
    void whatIsWrongOrInDoubtIsNamed(String settings, String table, String message) throws IOException {
        assertRefused(() -> eigenvalues(define(settings, table)), message);
    }

    /** Two links between two nodes have B = [1 1; −1 −1], up to a column's sign, so BᵀB has the eigenvalues 0 and 4. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        parallel: true           | a,b~b,a                   | a->b b->a
        parallel: true           | a,b~a,b                   | a->b a->b#2
        format: {idColumn: pipe} | pipe,from,to~P1,a,b~P2,a,b | P1 P2
        """)
    void parallelLinksAreElementsOfTheirOwn(String key, String table, String ids) throws IOException {
        Path definition = define("edges: t, order: 1, " + key, table);

        assertThat(DefinitionFile.read(definition, Map.of(), note -> {})
                        .domain()
                        .layout()
                        .elements())
                .containsExactly(ids.split(" "));
        assertThat(eigenvalues(definition)).containsExactly(new double[] {0, 4}, within(1e-6));
    }

    private double[] eigenvalues(Path definition) {
        return StreamFiles.stream(definition, notes::add).eigenvalues();
    }

    private Path define(String settings, String table) throws IOException {
        Files.writeString(folder.resolve("t"), table.replace('~', '\n'));
        return Files.writeString(
                folder.resolve("s.yaml"), "{name: s, domain: {normalize: false, " + settings + "}}", UTF_16);
    }
}
