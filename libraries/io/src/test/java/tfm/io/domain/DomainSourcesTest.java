package tfm.io.domain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static tfm.io.Refusals.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.core.Progress;
import tfm.core.spectrum.Basis;
import tfm.core.spectrum.HodgePart;
import tfm.core.stream.SignalStream;
import tfm.io.StreamFiles;

/** Each way to describe a domain. */
class DomainSourcesTest {
    @TempDir
    Path folder;

    private final List<String> notes = new ArrayList<>();

    @BeforeEach
    void files() throws IOException {
        write("square.csv", "a,b\nb,c\nc,d\nd,a\na,c");
        write("half.csv", "n1,n2,n3\nc,b,a");
        write("k4.csv", "a,b\na,c\na,d\nb,c\nb,d\nc,d");
        write("solid.csv", "a,b,c,d\nb,a,c,");
        write("points.csv", "id,x,y,stage\np,0,0,0\nq,1,0,900\nr,9,0,0\ns,10,0,900");
        write("places.csv", "latitude,longitude\n0,179.9\n0,-179.9\n0,170\n0,-170");
        write(
                "bold.csv",
                "time,u,v,w,x\n2020-01-01,1,2,5,1\n2020-01-02,2,4,3,0\n2020-01-03,3,7,4,1\n2020-01-04,4,8,3,0");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            edges: square.csv, order: 1                                  | 5  | 2 | [1,2]
            edges: square.csv, order: 1, triangles: half.csv             | 5  | 1 | [1,1,0]
            edges: square.csv, order: 2, triangles: fill                 | 2  | 0 | [1,0,0]
            edges: k4.csv, order: 2, triangles: fill                     | 4  | 1 | [1,0,1]
            edges: k4.csv, order: 3, simplices: solid.csv                | 1  | 0 | [1,0,0,0]
            points: points.csv, neighbors: 1                             | 4  | 2 | [2,0]
            points: places.csv, neighbors: 1                             | 4  | 1 | [1,0]
            correlation: bold.csv, neighbors: 1                          | 4  | 2 | [2,0]
            grid: [2, 3]                                                 | 6  | 1 | [1,2]
            grid: [4, 5], wrap: true, triangles: fill, order: 1          | 60 | 2 | [1,2,1]
            """)
    void hasItsElementsAndHoles(String domain, int elements, int harmonic, String betti) throws IOException {
        DefinitionFile defined = DefinitionFile.read(define(domain), Map.of(), notes::add);
        Basis basis = defined.basis(Progress.SILENT);

        assertThat(List.of(
                        basis.elements(),
                        basis.harmonic(),
                        defined.complex().get().orElseThrow().betti().toString().replace(" ", "")))
                .containsExactly(elements, harmonic, betti);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            edges: square.csv, order: 1, triangles: k4.csv     | k4.csv: line 1: 2 cells, but a triangle is three nodes
            edges: square.csv, order: 1, simplices: solid.csv  | the simplex a->b->c->d needs the edge b->d
            edges: square.csv, order: 3, triangles: fill       | no simplex of 4 nodes
            edges: square.csv, order: 2                        | needs triangles or simplices
            edges: square.csv, wrap: true                      | needs a grid
            grid: [2, 5], wrap: true                           | cannot close a side of 2
            grid: [1000, 1000]                                 | 1 to 100000 nodes
            grid: [2, 2], nodes: 5                             | the grid has 4 nodes, but domain.nodes has 5
            points: square.csv                                 | no column holds coordinates
            """)
    void isRefusedWithTheCause(String domain, String message) throws IOException {
        assertRefused(() -> StreamFiles.stream(define(domain), notes::add), message);
    }

    /** In each file the first two points lie side by side, and the last two, so a frame that is equal on each pair is harmonic. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "id,x,y\n1,0,0\n2,1,0\n30,10,0\n4,11,0",
                "id,latitude,longitude,z\n1,0,0,0\n2,1,0,9\n30,10,0,0\n4,11,0,9",
                "cell_id,pc1,pc2\n1,0,0\n2,1,0\n30,10,0\n4,11,0",
                "id,pc1,pc2,y\n1,0,0,0\n2,1,0,1\n30,10,0,0\n4,11,0,1"
            })
    void pointsAreFoundByTheirIdsAndPlacedByTheirCoordinates(String points) throws IOException {
        write("cells.csv", points);
        write("order.csv", "id\n1\n30\n2\n4");

        assertThat(harmonic("points: cells.csv, nodes: order.csv, neighbors: 1", "5,-1,5,-1"))
                .containsExactly(new float[] {5, -1, 5, -1}, within(1e-5f));
        assertThat(String.join("\n", notes)).contains("took the coordinates from the columns");
    }

    @Test
    void anEdgeListedTheOtherWayCarriesTheSameFlowInItsOwnDirection() throws IOException {
        write("forward.csv", "1,2\n2,3\n3,1");
        write("turned.csv", "2,1\n2,3\n3,1");

        // The flow around the ring is the mean of −10, 4 and 0.
        assertThat(harmonic("order: 1, edges: forward.csv", "2->3,1->2,3->1\n4,-10,0"))
                .containsExactly(new float[] {-2, -2, -2}, within(1e-5f));
        assertThat(harmonic("order: 1, edges: turned.csv", "2->1,2->3,3->1\n10,4,0"))
                .containsExactly(new float[] {2, -2, -2}, within(1e-5f));
    }

    private float[] harmonic(String domain, String frames) throws IOException {
        SignalStream stream = StreamFiles.stream(define(domain), notes::add);
        return stream.basis()
                .part(
                        StreamFiles.frames(stream, write("f.csv", frames), notes::add)
                                .get(0),
                        HodgePart.HARMONIC);
    }

    private Path define(String domain) throws IOException {
        return write("stream.yaml", "{name: s, domain: {" + domain + "}}");
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }
}
