package tfm.core.flow;

/**
 * The paper's conditional path, control and transport cost for one mode, from y0 at t = 0 to y1 at t = 1. The mode's rate is
 * r = κλ, and {@code g = 2r / (1 − e^(−2r))}. For {@link #TFM}:
 *
 * <pre>
 * Proposition 2, control:  u(t) = g e^(−r(1−t)) (y1 − e^(−r) y0)
 * Proposition 3, path:     y(t) = a(t) y0 + b(t) y1,  a(t) = sinh(r(1−t)) / sinh r,  b(t) = sinh(rt) / sinh r
 * Proposition 4, cost:     c(y0, y1) = g (y1 − e^(−r) y0)²
 * </pre>
 *
 * <p>The control follows the paper's appendix. The main text misprints its denominator as {@code e^(2r) − 1}, and that
 * control does not reach y1. Every formula is arranged so that it neither overflows at large rates nor cancels at small ones.
 */
public enum Bridge {
    /** The path of least control under the heat drift ẏ = −r y + u. */
    TFM {
        @Override
        public double targetWeight(double r, double t) {
            // sinh(rt) / sinh(r)
            double rate = Math.abs(r);
            return Math.exp(-rate * (1 - t)) * t * damping(2 * rate * t) / damping(2 * rate);
        }

        @Override
        public double sourceWeight(double r, double t) {
            return targetWeight(r, 1 - t);
        }

        @Override
        public double control(double r, double t, double y0, double y1) {
            return r >= 0
                    ? Math.exp(-r * (1 - t)) * (y1 - Math.exp(-r) * y0) / damping(2 * r)
                    : Math.exp(r * t) * (Math.exp(r) * y1 - y0) / damping(-2 * r);
        }

        @Override
        public double cost(double r, double y0, double y1) {
            double miss = r >= 0 ? y1 - Math.exp(-r) * y0 : Math.exp(r) * y1 - y0;
            return miss * miss / damping(2 * Math.abs(r));
        }

        @Override
        public double affinity(double r) {
            // r / sinh(r)
            double rate = Math.abs(capped(r));
            return Math.exp(-rate) / damping(2 * rate);
        }

        @Override
        double drift(double r) {
            return r;
        }
    },

    /** The straight line of conditional flow matching, which is the limit of both others as r goes to 0. */
    CFM {
        @Override
        public double targetWeight(double r, double t) {
            return t;
        }

        @Override
        public double control(double r, double t, double y0, double y1) {
            return y1 - y0;
        }
    },

    /** The straight line at the pace of the heat equation, with no drift: {@code b(t) = (1 − e^(−rt)) / (1 − e^(−r))}. */
    TAN {
        @Override
        public double targetWeight(double r, double t) {
            return r >= 0 ? t * damping(r * t) / damping(r) : 1 - targetWeight(-r, 1 - t);
        }

        @Override
        public double control(double r, double t, double y0, double y1) {
            return (y1 - y0) * Math.exp(r >= 0 ? -r * t : r * (1 - t)) / damping(Math.abs(r));
        }
    };

    /** Beyond this rate the whole way falls inside one solver step, and the samples collapse. */
    static final double MAX_RATE = 20;

    /** At one rate. Only a negative rate can overflow, so only those are capped here. */
    public ModeBridge at(double r) {
        return new ConstantBridge(this, Math.max(r, -MAX_RATE));
    }

    /** b(t), the weight of y1. {@link #TFM} has that of Proposition 3. */
    public abstract double targetWeight(double r, double t);

    /** a(t), the weight of y0. This default is for the straight paths, and {@link #TFM} has that of Proposition 3. */
    public double sourceWeight(double r, double t) {
        return 1 - targetWeight(r, t);
    }

    /** u(t) of Proposition 2: what must be added to the drift to follow the path. */
    public abstract double control(double r, double t, double y0, double y1);

    /** The transport cost. This default is for the straight paths, and {@link #TFM} has that of Proposition 4. */
    public double cost(double r, double y0, double y1) {
        return (y1 - y0) * (y1 - y0);
    }

    /** Only the cost's cross term, {@code −2 affinity y0 y1}, decides a pairing, and it cannot overflow. */
    public double affinity(double r) {
        return 1;
    }

    /** The rate at which a mode decays by itself. */
    double drift(double r) {
        return 0;
    }

    static double capped(double r) {
        return Math.max(-MAX_RATE, Math.min(MAX_RATE, r));
    }

    /** (1 − e⁻ˣ) / x, which is 1 at 0. */
    static double damping(double x) {
        return x == 0 ? 1 : -Math.expm1(-x) / x;
    }
}
