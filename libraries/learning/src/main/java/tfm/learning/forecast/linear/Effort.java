package tfm.learning.forecast.linear;

/** How much of the frames one step of a fit reads. So a fit takes about as long on a large domain or a long series as on a small one. */
public enum Effort {
    /** For choosing among a few candidates. */
    CHOICE(100_000, 1000),
    /** For measuring a distribution of errors. */
    MEASURE(1_000_000, 1000),
    /** For a regression with many coefficients. */
    REGRESSION(16_000_000, 8000);

    private static final int FEWEST_ORIGINS = 16;

    private final int numbers;
    private final int mostOrigins;

    Effort(int numbers, int mostOrigins) {
        this.numbers = numbers;
        this.mostOrigins = mostOrigins;
    }

    public int numbers() {
        return numbers;
    }

    /** How many origins to take, if each gives so many numbers. */
    public int origins(long numbersEach) {
        return (int) Math.max(FEWEST_ORIGINS, Math.min(mostOrigins, numbers / numbersEach));
    }
}
