package tfm.core.statistics;

import java.util.function.UnaryOperator;

/** Solves {@code A x = b} for a positive definite A that is known only by its products. */
public final class ConjugateGradients {

    private static final int MOST_ITERATIONS = 100;

    private ConjugateGradients() {}

    /** Until the preconditioned residual has shrunk to a share of its first length. */
    public static double[] solve(
            UnaryOperator<double[]> matrix, UnaryOperator<double[]> preconditioner, double[] b, double share) {
        double[] x = new double[b.length];
        double[] residual = b.clone();
        double[] direction = preconditioner.apply(residual).clone();
        double size = dot(residual, direction);
        double enough = share * share * size;
        for (int iteration = 0; iteration < MOST_ITERATIONS && size > enough; iteration++) {
            double[] image = matrix.apply(direction);
            double step = size / dot(direction, image);
            for (int i = 0; i < x.length; i++) {
                x[i] += step * direction[i];
                residual[i] -= step * image[i];
            }
            double[] preconditioned = preconditioner.apply(residual);
            double before = size;
            size = dot(residual, preconditioned);
            for (int i = 0; i < x.length; i++) {
                direction[i] = preconditioned[i] + size / before * direction[i];
            }
        }
        return x;
    }

    public static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
