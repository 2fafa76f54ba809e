package tfm.core.domain;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tfm.core.InputException;
import tfm.core.tensor.SparseMatrix;

/**
 * A surface of triangles, whose Laplace–Beltrami operator is {@code M⁻¹ C}. C is the cotangent Laplacian: an edge weighs half the sum of the
 * cotangents of the angles opposite it. M holds the lumped masses: a third of the area of each vertex's triangles.
 */
public final class Mesh {
    /** A triangle with less area than this share of its longest side's square is a line. */
    private static final double FLATTEST = 1e-7;

    private Mesh() {}

    /** Its Laplacian is the symmetric {@code M^(−1/2) C M^(−1/2)}, which has the same eigenvalues. A triangle counts once. */
    public static Domain domain(Layout vertices, boolean named, double[][] points, List<List<Integer>> triangles) {
        double[] masses = new double[points.length];
        List<Map<Integer, Double>> rows = Stream.<Map<Integer, Double>>generate(TreeMap::new)
                .limit(points.length)
                .toList();
        for (List<Integer> triangle : triangles.stream()
                .map(corners -> corners.stream().sorted().toList())
                .distinct()
                .toList()) {
            double area = area(vertices, points, triangle);
            for (int corner = 0; corner < 3; corner++) {
                int apex = triangle.get(corner);
                int left = triangle.get((corner + 1) % 3);
                int right = triangle.get((corner + 2) % 3);
                double weight = dot(points[apex], points[left], points[right]) / (4 * area);
                masses[apex] += area / 3;
                rows.get(left).merge(right, -weight, Double::sum);
                rows.get(right).merge(left, -weight, Double::sum);
                rows.get(left).merge(left, weight, Double::sum);
                rows.get(right).merge(right, weight, Double::sum);
            }
        }
        IntStream.range(0, masses.length)
                .filter(i -> masses[i] == 0)
                .findFirst()
                .ifPresent(i -> {
                    throw new InputException(
                            "vertex " + vertices.elements().get(i)
                                    + " is in no triangle, but a mesh needs each in one; check whether the triangles count the points from 0");
                });
        double mean = Arrays.stream(masses).average().orElseThrow();
        return new Domain(
                vertices,
                named,
                SparseMatrix.of(
                        points.length,
                        points.length,
                        (row, i) -> rows.get(i)
                                .forEach((j, value) -> row.add(j, value / Math.sqrt(masses[i] * masses[j])))),
                null,
                null,
                Arrays.stream(masses).map(mass -> mass / mean).toArray());
    }

    /** Each side of each triangle, so most edges come twice. */
    public static List<Edge> edges(List<List<Integer>> triangles) {
        return triangles.stream()
                .flatMap(corners ->
                        IntStream.range(0, 3).mapToObj(i -> new Edge(corners.get(i), corners.get((i + 1) % 3), 1)))
                .toList();
    }

    private static double area(Layout vertices, double[][] points, List<Integer> triangle) {
        double[] apex = points[triangle.get(0)];
        double[] left = points[triangle.get(1)];
        double[] right = points[triangle.get(2)];
        double first = dot(apex, left, left);
        double second = dot(apex, right, right);
        double area = Math.sqrt(first * second - Math.pow(dot(apex, left, right), 2)) / 2;
        if (!(area > FLATTEST * Math.max(first, second))) {
            throw new InputException("the triangle "
                    + triangle.stream().map(vertices.elements()::get).toList()
                    + " has no area, so its angles have no cotangents; take it out of the mesh");
        }
        return area;
    }

    /** Of the two sides that leave the apex. */
    private static double dot(double[] apex, double[] left, double[] right) {
        return IntStream.range(0, apex.length)
                .mapToDouble(i -> (left[i] - apex[i]) * (right[i] - apex[i]))
                .sum();
    }
}
