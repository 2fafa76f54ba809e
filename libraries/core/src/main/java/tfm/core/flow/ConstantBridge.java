package tfm.core.flow;

/** The closed forms of a {@link Bridge} at one rate. */
record ConstantBridge(Bridge path, double rate) implements ModeBridge {
    @Override
    public double sourceWeight(double t) {
        return path.sourceWeight(rate, t);
    }

    @Override
    public double targetWeight(double t) {
        return path.targetWeight(rate, t);
    }

    @Override
    public double control(double t, double y0, double y1) {
        return path.control(rate, t, y0, y1);
    }

    @Override
    public double cost(double y0, double y1) {
        return path.cost(rate, y0, y1);
    }

    @Override
    public double affinity() {
        return path.affinity(rate);
    }

    @Override
    public double decay(double from, double to) {
        return Math.exp(-path.drift(rate) * (to - from));
    }

    @Override
    public double response(double from, double to) {
        return (to - from) * Bridge.damping(path.drift(rate) * (to - from));
    }

    @Override
    public double gramian(double from, double to) {
        return (to - from) * Bridge.damping(2 * path.drift(rate) * (to - from));
    }

    @Override
    public double forced(double t) {
        return 0;
    }

    @Override
    public ModeBridge capped() {
        return new ConstantBridge(path, Bridge.capped(rate));
    }
}
