package tfm.streamapp.web;

import com.fasterxml.jackson.databind.util.RawValue;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import tfm.avro.Sketch;
import tfm.catalog.CatalogStream;
import tfm.core.Hashes;
import tfm.core.spectrum.Basis;
import tfm.core.spectrum.HodgePart;
import tfm.core.tensor.SparseMatrix;
import tfm.core.tensor.Tensor;
import tfm.wire.codec.Floats;

/**
 * What the page needs to draw a domain.
 *
 * @param x of each node; without coordinates, a start for the page's own layout, or empty
 * @param links at order 0, the two nodes of each edge that is drawn
 * @param corners above order 0, the nodes of each element
 */
public record NetworkView(
        String id,
        RawValue definition,
        List<String> ids,
        List<String> labels,
        boolean placed,
        List<Float> x,
        List<Float> y,
        List<Integer> links,
        List<Integer> corners,
        double[] eigenvalues,
        List<String> parts) {
    /** Of each node, so that a dense graph is not drawn as a blot. */
    private static final int STRONGEST_LINKS = 4;

    static NetworkView of(CatalogStream defined, Optional<Sketch> sketch) {
        Basis basis = defined.signalStream().basis();
        boolean onNodes = defined.definition().domain().order() == 0;
        Optional<Sketch> placed = sketch.filter(one -> !one.getX().isEmpty());
        IntFunction<List<Float>> start = axis -> onNodes && basis.modes() > basis.harmonic() + 1
                ? Floats.list(mode(basis, basis.harmonic() + axis))
                : List.of();
        return new NetworkView(
                id(defined, sketch),
                new RawValue(defined.definition().toJson()),
                defined.signalStream().layout().elements(),
                sketch.filter(one -> onNodes).map(Sketch::getLabels).orElse(List.of()),
                placed.isPresent(),
                placed.map(Sketch::getX).orElseGet(() -> start.apply(0)),
                placed.map(Sketch::getY).orElseGet(() -> start.apply(1)),
                onNodes ? links(defined.signalStream().domain().laplacian()) : List.of(),
                sketch.map(Sketch::getCorners).orElse(List.of()),
                basis.eigenvalues(),
                basis.parts().stream().map(HodgePart::label).toList());
    }

    /** Changes when the stream is defined again. */
    static String id(CatalogStream defined, Optional<Sketch> sketch) {
        return Hashes.id(List.of(
                defined.incarnation(),
                sketch.hashCode(),
                defined.signalStream().basis().id(),
                defined.signalStream().layout().id(),
                defined.definition().toJson()));
    }

    static float[] mode(Basis basis, int mode) {
        return Tensor.floats(basis.elements(), element -> basis.synthesis().get(0, element, mode));
    }

    private static List<Integer> links(SparseMatrix laplacian) {
        return IntStream.range(0, laplacian.height())
                .boxed()
                .flatMap(node -> IntStream.range(
                                laplacian.starts()[node], laplacian.starts()[node + 1])
                        .filter(entry -> laplacian.columns()[entry] != node)
                        .boxed()
                        .sorted(Comparator.comparingDouble(
                                entry -> -Math.abs(laplacian.values()[entry])))
                        .limit(STRONGEST_LINKS)
                        .map(entry -> List.of(
                                Math.min(node, laplacian.columns()[entry]),
                                Math.max(node, laplacian.columns()[entry]))))
                .distinct()
                .flatMap(List::stream)
                .toList();
    }
}
