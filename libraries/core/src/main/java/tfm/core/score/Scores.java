package tfm.core.score;

/**
 * Means over observed values.
 *
 * @param mae of the point forecast
 * @param rmse of the point forecast
 * @param crps the fair ensemble CRPS, which does not favor large ensembles
 * @param coverage of the 90% band
 * @param jointGain the CRPS of the sum over the network, as a share of the same with each value's members shuffled;
 *     below 1 where the members know which errors go together
 */
public record Scores(double mae, double rmse, double crps, double coverage, double jointGain) {}
