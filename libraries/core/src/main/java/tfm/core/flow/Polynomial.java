package tfm.core.flow;

import java.util.List;
import java.util.stream.IntStream;

/** {@code c0 + c1 x + c2 x² + ...}, which is 0 without coefficients. */
public record Polynomial(List<Double> coefficients) {
    public Polynomial {
        coefficients = List.copyOf(coefficients);
    }

    public double at(double x) {
        double value = 0;
        for (int power = coefficients.size() - 1; power >= 0; power--) {
            value = value * x + coefficients.get(power);
        }
        return value;
    }

    public Polynomial times(double factor) {
        return new Polynomial(coefficients.stream().map(c -> c * factor).toList());
    }

    /** The antiderivative that is 0 at 0. */
    Polynomial integral() {
        return new Polynomial(IntStream.rangeClosed(0, coefficients.size())
                .mapToObj(power -> power == 0 ? 0.0 : coefficients.get(power - 1) / power)
                .toList());
    }
}
