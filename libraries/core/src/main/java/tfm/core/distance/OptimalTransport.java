package tfm.core.distance;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The cheapest way to move equal masses on the rows of a cost matrix to equal masses on its columns, by successive
 * shortest paths. Masses are whole units and each path moves at least one, so it ends whatever ties the costs have.
 */
public final class OptimalTransport {
    private final double[][] costs;
    private final int columns;
    private final int[] demand;

    /** The dual variable of each column. A row's own is implied by the columns that it sends to. */
    private final double[] prices;

    /** For each column, the rows that send to it and how many units. */
    private final List<Map<Integer, Integer>> senders;

    private final double[] distance;
    private final int[] rowBefore;
    private final int[] columnBefore;
    private final int[] order;

    /** A share of the whole mass. With as many rows as columns, each row has exactly one. */
    public record Move(int row, int column, double mass) {}

    private OptimalTransport(double[][] costs, int unitsPerColumn) {
        this.costs = costs;
        columns = costs[0].length;
        demand = new int[columns];
        Arrays.fill(demand, unitsPerColumn);
        // Starting from each column's mean cost leaves no column that all rows would rush to.
        prices = new double[columns];
        for (double[] row : costs) {
            for (int column = 0; column < columns; column++) {
                prices[column] += row[column] / costs.length;
            }
        }
        if (!Arrays.stream(prices).allMatch(Double::isFinite)) {
            throw new IllegalArgumentException("transport costs must be finite");
        }
        Auction.settle(costs, prices);
        senders = Stream.<Map<Integer, Integer>>generate(TreeMap::new)
                .limit(columns)
                .toList();
        distance = new double[columns];
        rowBefore = new int[columns];
        columnBefore = new int[costs.length];
        order = IntStream.range(0, columns).toArray();
    }

    /** It is quickest with no fewer rows than columns. */
    public static List<Move> plan(double[][] costs) {
        OptimalTransport solver = solved(costs);
        int columns = solver.columns;
        double units = solver.senders.stream()
                .flatMap(column -> column.values().stream())
                .mapToDouble(Integer::doubleValue)
                .sum();
        return IntStream.range(0, columns)
                .boxed()
                .flatMap(column -> solver.senders.get(column).entrySet().stream()
                        .map(sent -> new Move(sent.getKey(), column, sent.getValue() / units)))
                .toList();
    }

    /** The dual variable of each column. Under the best plan, a row sends only to where its cost less that is least. */
    static double[] prices(double[][] costs) {
        return solved(costs).prices;
    }

    private static OptimalTransport solved(double[][] costs) {
        int rows = costs.length;
        int columns = costs[0].length;
        int common = BigInteger.valueOf(rows).gcd(BigInteger.valueOf(columns)).intValue();
        OptimalTransport solver = new OptimalTransport(costs, rows / common);
        for (int row = 0; row < rows; row++) {
            int supply = columns / common;
            while (supply > 0) {
                supply -= solver.send(row, solver.nearestOpenColumn(row), supply);
            }
        }
        return solver;
    }

    /** The mean cost under the best plan. */
    public static double cost(double[][] costs) {
        return plan(costs).stream()
                .mapToDouble(move -> move.mass * costs[move.row][move.column])
                .sum();
    }

    /** Dijkstra's search, in which a full column leads on to the rows that could send elsewhere instead. */
    private int nearestOpenColumn(int start) {
        Arrays.fill(distance, Double.POSITIVE_INFINITY);
        BitSet reached = new BitSet(costs.length);
        reached.set(start);
        int nearest = relax(start, 0, 0);
        for (int settled = 0; ; settled++) {
            int column = order[nearest];
            order[nearest] = order[settled];
            order[settled] = column;
            if (demand[column] > 0) {
                for (int i = 0; i < settled; i++) {
                    prices[order[i]] += distance[order[i]] - distance[column];
                }
                return column;
            }
            nearest = -1;
            for (int row : senders.get(column).keySet()) {
                if (!reached.get(row)) {
                    reached.set(row);
                    columnBefore[row] = column;
                    nearest = relax(row, distance[column] - costs[row][column] + prices[column], settled + 1);
                }
            }
            nearest = nearest >= 0 ? nearest : relax(start, Double.POSITIVE_INFINITY, settled + 1);
        }
    }

    /** Tries the ways through a row to the unsettled columns, and returns the place of the nearest in the order. */
    private int relax(int row, double offset, int settled) {
        double[] own = costs[row];
        int nearest = settled;
        double least = Double.POSITIVE_INFINITY;
        for (int i = settled; i < columns; i++) {
            int column = order[i];
            double through = offset + own[column] - prices[column];
            if (through < distance[column]) {
                distance[column] = through;
                rowBefore[column] = row;
            }
            if (distance[column] < least || (distance[column] == least && demand[column] > 0)) {
                least = distance[column];
                nearest = i;
            }
        }
        return nearest;
    }

    /** Moves as many units as the path from the row to the column takes, and returns how many. */
    private int send(int start, int end, int supply) {
        int units = Math.min(supply, demand[end]);
        for (int row = rowBefore[end]; row != start; row = rowBefore[columnBefore[row]]) {
            units = Math.min(units, senders.get(columnBefore[row]).getOrDefault(row, 0));
        }
        demand[end] -= units;
        for (int column = end; ; column = columnBefore[rowBefore[column]]) {
            int row = rowBefore[column];
            senders.get(column).merge(row, units, Integer::sum);
            if (row == start) {
                return units;
            }
            senders.get(columnBefore[row]).merge(row, -units, (had, less) -> had + less == 0 ? null : had + less);
        }
    }
}
