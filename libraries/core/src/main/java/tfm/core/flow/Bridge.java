package tfm.core.flow;

/**
 * The path of one mode from y0 at t = 0 to y1 at t = 1: {@code y(t) = a(t) y0 + b(t) y1}. The mode's rate r is κλ.
 * Every formula is arranged so that it neither overflows at large rates nor cancels at small ones.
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

    /** The straight line at the pace of the heat equation, with no drift. */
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
    private static final double MAX_RATE = 20;

    /** b(t). */
    public abstract double targetWeight(double r, double t);

    /** a(t). */
    public double sourceWeight(double r, double t) {
        return 1 - targetWeight(r, t);
    }

    /** u(t): what must be added to the drift to follow the path. */
    public abstract double control(double r, double t, double y0, double y1);

    /** What it costs to carry y0 to y1. */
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
