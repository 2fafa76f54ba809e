package tfm.core.flow;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * Propositions 2 to 4 in their general form, for a rate r(t) and a constant term α(t) that are polynomials in time. With
 * {@code G(s, t) = ∫ Φ(v, t)² dv} from s to t:
 *
 * <pre>
 * control:  u(t) = Φ(t, 1) (y1 − Φ(0, 1) y0) / G(0, 1)
 * path:     a(t) = Φ(0, t) G(t, 1) / G(0, 1),  b(t) = Φ(t, 1) G(0, t) / G(0, 1)
 * cost:     c(y0, y1) = (y1 − Φ(0, 1) y0)² / G(0, 1)
 * </pre>
 */
public final class GeneralBridge implements ModeBridge {
    /** At the largest rate, five Gauss–Legendre nodes on each of so many cells are exact to eight digits. */
    private static final int CELLS = 16;

    private static final double[] NODES = {
        -0.906179845938664, -0.538469310105683, 0, 0.538469310105683, 0.906179845938664
    };
    private static final double[] WEIGHTS = {
        0.236926885056189, 0.478628670499366, 0.568888888888889, 0.478628670499366, 0.236926885056189
    };

    /** R(t), the integral of the rate. */
    private final Polynomial exponent;

    private final Integral growth;
    private final Integral squaredGrowth;
    private final Integral forcing;
    private final double whole;

    /** A rate that passes 20 in size at some time is scaled down as a whole. */
    public GeneralBridge(Polynomial rate, Polynomial constantTerm) {
        double peak = IntStream.rangeClosed(0, 2 * CELLS)
                .mapToDouble(i -> Math.abs(rate.at(0.5 * i / CELLS)))
                .max()
                .orElseThrow();
        Polynomial integral = rate.times(Math.min(1, Bridge.MAX_RATE / peak)).integral();
        exponent = integral;
        growth = Integral.of(t -> Math.exp(integral.at(t)));
        squaredGrowth = Integral.of(t -> Math.exp(2 * integral.at(t)));
        forcing = Integral.of(t -> Math.exp(integral.at(t)) * constantTerm.at(t));
        whole = gramian(0, 1);
    }

    @Override
    public double sourceWeight(double t) {
        return decay(0, t) * gramian(t, 1) / whole;
    }

    @Override
    public double targetWeight(double t) {
        return decay(t, 1) * gramian(0, t) / whole;
    }

    @Override
    public double control(double t, double y0, double y1) {
        return decay(t, 1) * (y1 - decay(0, 1) * y0) / whole;
    }

    @Override
    public double cost(double y0, double y1) {
        return Math.pow(y1 - decay(0, 1) * y0, 2) / whole;
    }

    @Override
    public double affinity() {
        return decay(0, 1) / whole;
    }

    @Override
    public double decay(double from, double to) {
        return Math.exp(exponent.at(from) - exponent.at(to));
    }

    @Override
    public double response(double from, double to) {
        return decay(0, to) * growth.over(from, to);
    }

    @Override
    public double gramian(double from, double to) {
        return Math.exp(-2 * exponent.at(to)) * squaredGrowth.over(from, to);
    }

    @Override
    public double forced(double t) {
        return decay(0, t) * forcing.over(0, t);
    }

    @Override
    public ModeBridge capped() {
        return this;
    }

    /** Tabulated for each cell. Differences of a running sum would cancel, since the integrands span 17 orders of size. */
    private record Integral(DoubleUnaryOperator integrand, double[] cells) {
        static Integral of(DoubleUnaryOperator integrand) {
            return new Integral(
                    integrand,
                    IntStream.range(0, CELLS)
                            .mapToDouble(cell -> quadrature(integrand, (double) cell / CELLS, (cell + 1.0) / CELLS))
                            .toArray());
        }

        double over(double from, double to) {
            double sum = 0;
            for (int cell = (int) (from * CELLS); cell < to * CELLS; cell++) {
                double low = Math.max(from, (double) cell / CELLS);
                double high = Math.min(to, (cell + 1.0) / CELLS);
                sum += (high - low) * CELLS == 1 ? cells[cell] : quadrature(integrand, low, high);
            }
            return sum;
        }

        private static double quadrature(DoubleUnaryOperator integrand, double from, double to) {
            double half = (to - from) / 2;
            double sum = 0;
            for (int i = 0; i < NODES.length; i++) {
                sum += WEIGHTS[i] * integrand.applyAsDouble(from + half * (1 + NODES[i]));
            }
            return half * sum;
        }
    }
}
