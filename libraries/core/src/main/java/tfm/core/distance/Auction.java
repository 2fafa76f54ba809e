package tfm.core.distance;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Prices for the columns of a cost matrix, at which nearly every row prefers a column of its own: Bertsekas's auction,
 * with a shrinking increment. An exact solver that starts from them has only short paths left to find.
 */
final class Auction {
    private static final double SHRINK = 5;
    private static final int ROUNDS = 8;

    /** Rows that are all alike would outbid each other for long, and any prices are a valid start. */
    private static final int BIDS_FOR_EACH_ROW = 40;

    private Auction() {}

    /** In place. With more rows than columns, as many rows bid as there are columns. */
    static void settle(double[][] costs, double[] prices) {
        int size = prices.length;
        if (size < 2 || costs.length < size) {
            return;
        }
        double[][] bidders = IntStream.range(0, size)
                .mapToObj(i -> costs[(int) ((long) i * costs.length / size)])
                .toArray(double[][]::new);
        double increment = range(bidders, prices);
        for (int round = 0; round < ROUNDS && increment > 0; round++) {
            increment /= SHRINK;
            round(bidders, prices, increment);
        }
    }

    /** The mean over the rows of how much worse their worst column is than their best. */
    private static double range(double[][] rows, double[] prices) {
        double sum = 0;
        for (double[] row : rows) {
            double least = Double.POSITIVE_INFINITY;
            double most = Double.NEGATIVE_INFINITY;
            for (int column = 0; column < row.length; column++) {
                least = Math.min(least, row[column] - prices[column]);
                most = Math.max(most, row[column] - prices[column]);
            }
            sum += (most - least) / rows.length;
        }
        return sum;
    }

    private static void round(double[][] rows, double[] prices, double increment) {
        int[] holders = new int[rows.length];
        Arrays.fill(holders, -1);
        long bids = (long) BIDS_FOR_EACH_ROW * rows.length;
        for (int first = 0; first < rows.length; first++) {
            for (int row = first; row >= 0 && bids-- > 0; ) {
                int column = bid(rows[row], prices, increment);
                int outbid = holders[column];
                holders[column] = row;
                row = outbid;
            }
        }
    }

    /** Makes a row's best column a little worse for it than its second best, and returns that column. */
    private static int bid(double[] row, double[] prices, double increment) {
        int chosen = 0;
        double best = Double.POSITIVE_INFINITY;
        double second = Double.POSITIVE_INFINITY;
        for (int column = 0; column < row.length; column++) {
            double cost = row[column] - prices[column];
            if (cost < second) {
                second = cost < best ? best : cost;
                chosen = cost < best ? column : chosen;
                best = cost < best ? cost : best;
            }
        }
        prices[chosen] -= second - best + increment;
        return chosen;
    }
}
