package tfm.experiments;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tfm.core.distance.Comparison;
import tfm.core.tensor.Tensor;
import tfm.io.domain.PointFile;

/** Cells with the stage at which each was sampled, and the score of a signal that ranks them from early to late. */
final class CellStages {
    /** Exact transport between whole stages grows with the cube of their size, so each is scored on so many of its cells. */
    private static final int SCORED_CELLS = 400;

    private final double[][] coordinates;

    /** The cells of each stage, ascending by stage. */
    private final List<List<Integer>> cells;

    CellStages(PointFile file) {
        coordinates = file.coordinates();
        double[] stage = file.column("stage");
        cells = List.copyOf(IntStream.range(0, stage.length)
                .boxed()
                .collect(Collectors.groupingBy(cell -> stage[cell], TreeMap::new, Collectors.toList()))
                .values());
    }

    int count() {
        return cells.size();
    }

    double[][] coordinates() {
        return coordinates;
    }

    /** Equal on a stage's cells, 0 elsewhere, and of length 1. */
    float[] indicator(int stage) {
        float[] signal = new float[coordinates.length];
        cells.get(stage)
                .forEach(cell ->
                        signal[cell] = (float) (1 / Math.sqrt(cells.get(stage).size())));
        return signal;
    }

    /** Cuts the ranking into stages of the true sizes, and holds the coordinates of each against the true stage's. */
    List<Comparison> scores(float[] signal) {
        List<Integer> ranking = IntStream.range(0, signal.length)
                .boxed()
                .sorted(Comparator.comparingDouble(cell -> signal[cell]))
                .toList();
        List<Comparison> scores = new ArrayList<>();
        int from = 0;
        for (List<Integer> stage : cells) {
            scores.add(Comparison.of(some(ranking.subList(from, from + stage.size()), 0), some(stage, 1)));
            from += stage.size();
        }
        return scores;
    }

    /** The score of the true stages, which is not 0 because only some cells are scored. */
    Comparison floor() {
        return Comparison.mean(cells.stream()
                .map(stage -> Comparison.of(some(stage, 0), some(stage, 1)))
                .toList());
    }

    private float[][] some(List<Integer> stage, long seed) {
        List<Integer> shuffled = new ArrayList<>(stage);
        Collections.shuffle(shuffled, new Random(seed));
        return shuffled.stream()
                .limit(SCORED_CELLS)
                .map(cell -> Tensor.floats(coordinates[cell].length, i -> coordinates[cell][i]))
                .toArray(float[][]::new);
    }
}
