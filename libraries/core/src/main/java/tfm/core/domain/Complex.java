package tfm.core.domain;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tfm.core.InputException;
import tfm.core.tensor.SparseMatrix;

/**
 * An oriented simplicial complex. A simplex is a list of node positions, and their order is its orientation. With the boundary
 * matrix Bₖ, shaped [face, simplex], the Hodge Laplacian of order k is {@code Lₖ = Bₖᵀ Bₖ + Bₖ₊₁ Bₖ₊₁ᵀ}.
 */
public final class Complex {
    private static final int MOST_SIMPLICES = 1_000_000;
    private static final long MOST_LAPLACIAN_ENTRIES = 20_000_000;

    private final Layout nodes;

    /** For each order, its simplices in the order of their elements, by their sorted nodes. A parallel edge has a key that no face has. */
    private final List<Map<List<Integer>, Simplex>> orders = new ArrayList<>();

    private record Simplex(int index, List<Integer> nodes) {}

    private Complex(Layout nodes) {
        this.nodes = nodes;
        IntStream.range(0, nodes.size()).forEach(node -> add(List.of(node)));
    }

    /**
     * Edges and higher simplices keep their order and orientation. Of repeats the first counts, and self-loops are
     * dropped. Every edge of a simplex must be listed; its larger faces are added if they are not.
     */
    public static Complex of(Layout nodes, List<Edge> edges, List<List<Integer>> simplices, Consumer<String> notes) {
        return of(nodes, edges, false, simplices, notes);
    }

    /** With {@code parallel}, an edge that repeats or reverses an earlier one is kept too. A simplex then lies on the first. */
    public static Complex of(
            Layout nodes, List<Edge> edges, boolean parallel, List<List<Integer>> simplices, Consumer<String> notes) {
        Complex complex = new Complex(nodes);
        List<List<Integer>> listed = Stream.concat(
                        edges.stream()
                                .filter(edge -> edge.from() != edge.to())
                                .map(edge -> List.of(edge.from(), edge.to())),
                        simplices.stream())
                .toList();
        int repeats = 0;
        for (List<Integer> simplex : listed) {
            if (Set.copyOf(simplex).size() < simplex.size()) {
                throw new InputException("the simplex " + complex.name(simplex) + " has a node twice");
            }
            boolean isNew = complex.add(simplex);
            if (!isNew && parallel && simplex.size() == 2) {
                Map<List<Integer>, Simplex> links = complex.at(1);
                links.put(List.of(-links.size()), new Simplex(links.size(), simplex));
            } else if (!isNew) {
                repeats++;
            }
        }
        if (repeats > 0) {
            notes.accept(
                    "dropped " + repeats
                            + " repeated or reversed rows; the first of each gives the direction, and domain.parallel would keep all edges");
        }
        int before = complex.total();
        simplices.forEach(simplex -> complex.addFaces(simplex, simplex));
        if (complex.total() > before) {
            notes.accept("added " + (complex.total() - before) + " faces that the listed simplices imply");
        }
        return complex;
    }

    /** Every three nodes that are all joined, ascending. */
    public static List<List<Integer>> triangles(int nodes, List<Edge> edges) {
        List<TreeSet<Integer>> later =
                Stream.generate(TreeSet<Integer>::new).limit(nodes).toList();
        edges.stream()
                .filter(edge -> edge.from() != edge.to())
                .forEach(edge -> later.get(Math.min(edge.from(), edge.to())).add(Math.max(edge.from(), edge.to())));
        List<List<Integer>> triangles = new ArrayList<>();
        for (int a = 0; a < nodes; a++) {
            for (int b : later.get(a)) {
                for (int c : later.get(b)) {
                    if (later.get(a).contains(c)) {
                        triangles.add(List.of(a, b, c));
                    }
                }
                checkCount(triangles.size());
            }
        }
        return triangles;
    }

    /** Those of one order: 0 for nodes, 1 for edges, and so on. */
    public List<List<Integer>> simplices(int order) {
        return at(order).values().stream().map(Simplex::nodes).toList();
    }

    /** B, with a row for each face and a column for each simplex of this order. */
    public SparseMatrix boundary(int order) {
        return faces(order).transposed();
    }

    /** The simplices of an order above 0, named like {@code a->b}, and {@code a->b#2} for a parallel one, under the Hodge Laplacian. */
    public Domain domain(int order) {
        Map<String, Integer> seen = new HashMap<>();
        return domain(
                order,
                simplices(order).stream()
                        .map(this::name)
                        .map(name -> {
                            int count = seen.merge(name, 1, Integer::sum);
                            return count == 1 ? name : name + "#" + count;
                        })
                        .toList());
    }

    /** The same with an id for each. */
    public Domain domain(int order, List<String> ids) {
        if (order < 1 || order >= orders.size()) {
            throw new InputException("the order is " + order + ", but the domain has no simplex of " + (order + 1)
                    + " nodes above its nodes; list some under 'triangles' or 'simplices'");
        }
        Layout.checkSize(at(order).size(), "elements");
        SparseMatrix boundary = boundary(order);
        long entries = IntStream.range(0, boundary.height())
                .mapToLong(face -> boundary.starts()[face + 1] - boundary.starts()[face])
                .map(degree -> degree * degree)
                .sum();
        if (entries > MOST_LAPLACIAN_ENTRIES) {
            throw new InputException(
                    "the Hodge Laplacian would have %d entries, but the limit is %d; thin out the graph"
                            .formatted(entries, MOST_LAPLACIAN_ENTRIES));
        }
        SparseMatrix above = faces(order + 1);
        return new Domain(
                new Layout(ids),
                true,
                boundary.transposed().times(boundary).plus(above.transposed().times(above)),
                boundary,
                null);
    }

    /** The number of holes of each order: components, loops, cavities, and so on. They are exact. */
    public List<Integer> betti() {
        int[] ranks = IntStream.rangeClosed(0, orders.size())
                .map(order -> order == 0 ? 0 : Rank.of(faces(order)))
                .toArray();
        return IntStream.range(0, orders.size())
                .mapToObj(order -> at(order).size() - ranks[order] - ranks[order + 1])
                .toList();
    }

    /** Bᵀ: leaving out node i gives a face with the sign (−1)ⁱ, turned if that face is listed the other way. */
    private SparseMatrix faces(int order) {
        List<List<Integer>> simplices = simplices(order);
        return SparseMatrix.of(simplices.size(), at(order - 1).size(), (row, index) -> {
            for (int i = 0; i <= order; i++) {
                List<Integer> face = without(simplices.get(index), i);
                Simplex listed = Objects.requireNonNull(at(order - 1).get(sorted(face)));
                row.add(listed.index, (i + inversions(face) + inversions(listed.nodes)) % 2 == 0 ? 1 : -1);
            }
        });
    }

    private void addFaces(List<Integer> simplex, List<Integer> listed) {
        for (int i = simplex.size() - 1; i >= 0 && simplex.size() > 2; i--) {
            List<Integer> face = sorted(without(simplex, i));
            if (face.size() == 2 && !at(1).containsKey(face)) {
                throw new InputException("the %s %s needs the edge %s, which is not listed"
                        .formatted(listed.size() == 3 ? "triangle" : "simplex", name(listed), name(face)));
            }
            if (add(face)) {
                addFaces(face, listed);
            }
        }
    }

    /** False if it is there already. */
    private boolean add(List<Integer> simplex) {
        while (orders.size() < simplex.size()) {
            orders.add(new LinkedHashMap<>());
        }
        checkCount(total());
        Map<List<Integer>, Simplex> peers = orders.get(simplex.size() - 1);
        return peers.putIfAbsent(sorted(simplex), new Simplex(peers.size(), List.copyOf(simplex))) == null;
    }

    private Map<List<Integer>, Simplex> at(int order) {
        return order < orders.size() ? orders.get(order) : Map.of();
    }

    private int total() {
        return orders.stream().mapToInt(Map::size).sum();
    }

    private String name(List<Integer> simplex) {
        return simplex.stream().map(nodes.elements()::get).collect(Collectors.joining("->"));
    }

    private static void checkCount(int simplices) {
        if (simplices > MOST_SIMPLICES) {
            throw new InputException("the complex has more than the limit of " + MOST_SIMPLICES + " simplices");
        }
    }

    private static List<Integer> without(List<Integer> simplex, int place) {
        List<Integer> face = new ArrayList<>(simplex);
        face.remove(place);
        return face;
    }

    private static List<Integer> sorted(List<Integer> simplex) {
        return simplex.stream().sorted().toList();
    }

    private static int inversions(List<Integer> simplex) {
        int count = 0;
        for (int i = 0; i < simplex.size(); i++) {
            for (int j = 0; j < i; j++) {
                count += simplex.get(j) > simplex.get(i) ? 1 : 0;
            }
        }
        return count;
    }
}
