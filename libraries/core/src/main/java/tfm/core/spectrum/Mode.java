package tfm.core.spectrum;

/**
 * An eigenvector and its eigenvalue. For the operator {@code lower − upper}, which has the Laplacian's eigenvectors,
 * the value's sign tells a gradient from a curl, even where the two share an eigenvalue.
 */
public record Mode(double value, double[] vector) {
    /** The place of its largest entry in size. */
    int peak() {
        int peak = 0;
        for (int i = 1; i < vector.length; i++) {
            peak = Math.abs(vector[i]) > Math.abs(vector[peak]) ? i : peak;
        }
        return peak;
    }
}
