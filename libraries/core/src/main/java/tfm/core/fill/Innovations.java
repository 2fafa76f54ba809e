package tfm.core.fill;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import tfm.core.Prefetcher;
import tfm.core.statistics.ConjugateGradients;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.SparseMatrix;

/**
 * A sparse vector autoregression, written as the map from deviations to innovations that are independent and have variance 1. A value's
 * innovation is the error of the autoregression that all values share, less what that error has in common with the errors of some earlier
 * values, and with the recent deviations of some others. All arrays are shaped [value][frame].
 *
 * @param filters the shared autoregression's first
 * @param terms for each value; its own error comes first
 */
record Innovations(List<Filter> filters, List<List<Term>> terms) {

    private static final int SIMULTANEOUS = 12;
    private static final int RECENT = 8;
    private static final double PENALTY = 0.03;

    /** On more values than this, only a value's neighbors in the domain are candidates. */
    private static final int MOST_COMPARED = 1000;

    private static final int COMPARED_FRAMES = 2000;

    /** In root mean squares. A fault would outweigh thousands of ordinary frames. */
    private static final double CLIP = 5;

    /** No value counts as more certain than this share of its error's variance, even where another is its copy. */
    private static final double LEAST_VARIANCE = 0.02;

    /** A weight on one filter of one value. */
    record Term(int filter, int value, double weight) {}

    /** Each value on its own. */
    static Innovations separate(Filter autoregression, int values) {
        return new Innovations(
                List.of(autoregression),
                IntStream.range(0, values)
                        .mapToObj(value -> List.of(new Term(0, value, 1)))
                        .toList());
    }

    /** From deviations with gaps, and the same with a first fill. Only errors that were read are explained, and a fill at most stands among what explains them. */
    static Innovations fit(SignalStream stream, Filter autoregression, double[][] gappy, double[][] filled) {
        List<Filter> filters = List.of(autoregression, Filter.mean(1, 3), Filter.mean(3, 13));
        double[][][] inputs = filters.stream()
                .map(filter -> Arrays.stream(filled)
                        .map(filter::apply)
                        .map(Innovations::clipped)
                        .toArray(double[][]::new))
                .toArray(double[][][]::new);
        double[][] read = Arrays.stream(gappy).map(autoregression::ofReadings).toArray(double[][]::new);
        double[][] errors = directions(inputs[0], read);
        double[][] levels = directions(inputs[2], gappy);
        // A value is explained by those with fewer gaps, which have mostly been read wherever it has.
        long[] gaps = Arrays.stream(gappy)
                .mapToLong(own -> Arrays.stream(own).filter(Double::isNaN).count())
                .toArray();
        Comparator<Integer> order =
                Comparator.<Integer>comparingLong(value -> gaps[value]).thenComparing(value -> value);
        return new Innovations(
                filters,
                Prefetcher.of(1, filled.length, value -> {
                            List<Term> terms = new ArrayList<>();
                            closest(
                                            errors,
                                            value,
                                            candidates(stream, value).filter(other -> order.compare(other, value) < 0),
                                            SIMULTANEOUS)
                                    .forEach(other -> terms.add(new Term(0, other, 0)));
                            closest(levels, value, candidates(stream, value), RECENT)
                                    .forEach(other ->
                                            terms.addAll(List.of(new Term(1, other, 0), new Term(2, other, 0))));
                            return regression(
                                    inputs,
                                    value,
                                    terms,
                                    IntStream.range(0, gappy[value].length)
                                            .filter(frame -> !Double.isNaN(read[value][frame]))
                                            .toArray());
                        })
                        .toList());
    }

    double[][] apply(double[][] deviations) {
        double[][][] inputs = filters.stream()
                .map(filter -> Arrays.stream(deviations).map(filter::apply).toArray(double[][]::new))
                .toArray(double[][][]::new);
        double[][] innovations = new double[deviations.length][deviations[0].length];
        for (int value = 0; value < deviations.length; value++) {
            for (Term term : terms.get(value)) {
                add(innovations[value], term.weight, inputs[term.filter][term.value]);
            }
        }
        return innovations;
    }

    /** The transpose's product, at each value's gaps in turn. */
    double[] transposed(double[][] innovations, int[][] gaps) {
        double[][][] inputs = new double[filters.size()][innovations.length][innovations[0].length];
        for (int value = 0; value < innovations.length; value++) {
            for (Term term : terms.get(value)) {
                add(inputs[term.filter][term.value], term.weight, innovations[value]);
            }
        }
        double[] product =
                new double[Arrays.stream(gaps).mapToInt(own -> own.length).sum()];
        for (int value = 0, at = 0; value < gaps.length; value++) {
            for (int gap = 0; gap < gaps[value].length; gap++, at++) {
                for (int filter = 0; filter < inputs.length; filter++) {
                    product[at] += filters.get(filter).transposed(inputs[filter][value], gaps[value][gap]);
                }
            }
        }
        return product;
    }

    /** For each value, the sum of the squared weights on its own error. */
    double[] precisions() {
        double[] precisions = new double[terms.size()];
        terms.stream()
                .flatMap(List::stream)
                .filter(term -> term.filter == 0)
                .forEach(term -> precisions[term.value] += term.weight * term.weight);
        return precisions;
    }

    /** A ridge regression on the frames where the value was read. Few of those mean a high penalty. */
    private static List<Term> regression(double[][][] inputs, int value, List<Term> terms, int[] frames) {
        double[] target = Arrays.stream(frames)
                .mapToDouble(frame -> inputs[0][value][frame])
                .toArray();
        double squares = ConjugateGradients.dot(target, target);
        if (frames.length <= terms.size() || squares == 0) {
            return List.of(new Term(0, value, 1));
        }
        double[][] columns = terms.stream()
                .map(term -> Arrays.stream(frames)
                        .mapToDouble(frame -> inputs[term.filter][term.value][frame])
                        .toArray())
                .toArray(double[][]::new);
        DMatrixRMaj gram = new DMatrixRMaj(
                columns.length,
                columns.length,
                true,
                Deviations.each(
                        columns.length * columns.length,
                        i -> ConjugateGradients.dot(columns[i / columns.length], columns[i % columns.length])));
        double penalty = PENALTY + 2.0 * columns.length / frames.length;
        IntStream.range(0, columns.length)
                .forEach(i -> gram.set(i, i, gram.get(i, i) * (1 + penalty) + 1e-12 * squares));
        DMatrixRMaj weights = new DMatrixRMaj(columns.length, 1);
        CommonOps_DDRM.solve(
                gram,
                new DMatrixRMaj(Arrays.stream(columns)
                        .mapToDouble(column -> ConjugateGradients.dot(column, target))
                        .toArray()),
                weights);
        IntStream.range(0, columns.length).forEach(i -> add(target, -weights.get(i), columns[i]));
        double deviation =
                Math.sqrt((ConjugateGradients.dot(target, target) + LEAST_VARIANCE * squares) / frames.length);
        return Stream.concat(
                        Stream.of(new Term(0, value, 1 / deviation)),
                        IntStream.range(0, columns.length)
                                .mapToObj(i ->
                                        new Term(terms.get(i).filter, terms.get(i).value, -weights.get(i) / deviation)))
                .toList();
    }

    private static IntStream candidates(SignalStream stream, int value) {
        int channels = stream.layout().channels();
        SparseMatrix laplacian = stream.domain().laplacian();
        return stream.values() <= MOST_COMPARED
                ? IntStream.range(0, stream.values())
                : IntStream.concat(
                                IntStream.of(value / channels),
                                Arrays.stream(
                                        laplacian.columns(),
                                        laplacian.starts()[value / channels],
                                        laplacian.starts()[value / channels + 1]))
                        .distinct()
                        .flatMap(element -> IntStream.range(element * channels, (element + 1) * channels));
    }

    private static Stream<Integer> closest(double[][] directions, int value, IntStream candidates, int count) {
        return candidates
                .mapToObj(other ->
                        Map.entry(other, -Math.abs(ConjugateGradients.dot(directions[value], directions[other]))))
                .sorted(Map.Entry.comparingByValue())
                .limit(count)
                .map(Map.Entry::getKey);
    }

    /** Some frames of each value, with 0 in its gaps and scaled to length 1, so that a product is a correlation. */
    private static double[][] directions(double[][] inputs, double[][] gappy) {
        int stride = 1 + inputs[0].length / COMPARED_FRAMES;
        return IntStream.range(0, inputs.length)
                .mapToObj(value -> {
                    double[] some = Deviations.each(
                            inputs[value].length / stride,
                            i -> Double.isNaN(gappy[value][i * stride]) ? 0 : inputs[value][i * stride]);
                    double length = Math.sqrt(ConjugateGradients.dot(some, some)) + Double.MIN_NORMAL;
                    return Arrays.stream(some).map(one -> one / length).toArray();
                })
                .toArray(double[][]::new);
    }

    private static double[] clipped(double[] numbers) {
        double limit = CLIP * Math.sqrt(ConjugateGradients.dot(numbers, numbers) / numbers.length);
        return Arrays.stream(numbers)
                .map(one -> Math.max(-limit, Math.min(limit, one)))
                .toArray();
    }

    private static void add(double[] sum, double factor, double[] numbers) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * numbers[i];
        }
    }
}
