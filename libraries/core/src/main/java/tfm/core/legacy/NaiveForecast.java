package tfm.core.legacy;

/** A trivial forecast. The encoder adds to the one that suited its training frames best. */
enum NaiveForecast {
    /** Right for a random walk. */
    LAST_VALUE,
    /** The median of the context: right for noise about a level that wanders. */
    RECENT_LEVEL,
    /** Right for pure noise. */
    USUAL_LEVEL,
    /** The mean of the same hours in the longest season's earlier cycles. */
    SEASONAL
}
