package tfm.core.forecast;

/** A fitted forecaster, of whichever model format. */
public abstract class FlowForecaster implements Forecaster {}
