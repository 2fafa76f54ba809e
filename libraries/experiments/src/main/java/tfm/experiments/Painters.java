package tfm.experiments;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Point2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import tfm.core.distance.Comparison;
import tfm.core.domain.Grid;
import tfm.core.spectrum.Basis;
import tfm.core.stream.SignalStream;

/** The ways to draw a set of frames. Their colors also differ for readers who are color-blind. */
final class Painters {
    private static final Color BLUE = new Color(0x0072B2);
    private static final Color ORANGE = new Color(0xD55E00);
    private static final int MARGIN = 8;

    private Painters() {}

    /** A dot for each node, seen along the first two coordinates. */
    static ContactSheet.Painter nodes(Basis basis, double[][] coordinates, int cells) {
        Point2D[] places = fitted(coordinates);
        double size = Math.max(1.5, 130 / Math.sqrt(places.length));
        return frames(
                basis,
                cells,
                "Blue is negative and orange positive, on the scale of the real frames.",
                (graphics, frame) -> {
                    for (int node = 0; node < frame.length; node++) {
                        graphics.setColor(color(frame[node]));
                        graphics.fill(new Ellipse2D.Double(
                                places[node].getX() - size / 2, places[node].getY() - size / 2, size, size));
                    }
                });
    }

    /** A line for each edge. The sign of a flow depends on how its edge is listed, so only its strength is shown. */
    static ContactSheet.Painter edges(Basis basis, double[][] coordinates, List<List<Integer>> edges) {
        Point2D[] places = fitted(coordinates);
        return frames(
                basis,
                4,
                "The darker an edge, the stronger its flow, on the scale of the real frames.",
                (graphics, frame) -> {
                    graphics.setStroke(new BasicStroke(1.5f));
                    for (int edge = 0; edge < frame.length; edge++) {
                        graphics.setColor(color(-Math.abs(frame[edge])));
                        graphics.draw(new Line2D.Double(
                                places[edges.get(edge).get(0)],
                                places[edges.get(edge).get(1)]));
                    }
                });
    }

    /** For a domain without coordinates. */
    static ContactSheet.Painter bars(Basis basis) {
        return frames(
                basis,
                4,
                "A bar for each element, above or below its mean, on the scale of the real frames.",
                (graphics, frame) -> {
                    for (int i = 0; i < frame.length; i++) {
                        double x = (i + 0.5) * ContactSheet.CELL / frame.length;
                        graphics.setColor(frame[i] < 0 ? BLUE : ORANGE);
                        graphics.draw(new Line2D.Double(
                                x, ContactSheet.CELL / 2.0, x, ContactSheet.CELL * (0.5 - 0.35 * frame[i])));
                    }
                });
    }

    /** Four images in each cell, from three channels that run from −1 to 1. */
    static ContactSheet.Painter images(SignalStream stream) {
        Grid grid = Objects.requireNonNull(stream.domain().grid());
        int half = ContactSheet.CELL / 2;
        return new ContactSheet.Painter(
                4,
                "Sixteen images of each set.",
                (graphics, index, shown, truth) -> {
                    float[][] frames = stream.basis().restore(Arrays.copyOfRange(shown, 4 * index, 4 * index + 4));
                    for (int i = 0; i < frames.length; i++) {
                        BufferedImage image =
                                new BufferedImage(grid.columns(), grid.rows(), BufferedImage.TYPE_INT_RGB);
                        float[] frame = frames[i];
                        image.getRaster()
                                .setPixels(
                                        0,
                                        0,
                                        grid.columns(),
                                        grid.rows(),
                                        IntStream.range(0, frame.length)
                                                .map(j -> (int) Math.max(0, Math.min(255, 127.5 * (frame[j] + 1))))
                                                .toArray());
                        graphics.drawImage(image, i % 2 * half, i / 2 * half, half - 2, half - 2, null);
                    }
                },
                false);
    }

    /** Each mode's deviation over its eigenvalue. */
    static ContactSheet.Painter deviations(Basis basis) {
        double[] eigenvalues = basis.eigenvalues();
        double largest = eigenvalues[eigenvalues.length - 1];
        return new ContactSheet.Painter(
                1,
                "Each mode's standard deviation, over its eigenvalue. Blue is gradient, orange curl, and black harmonic.",
                (graphics, index, shown, truth) -> {
                    double top = 1.25
                            * IntStream.range(0, eigenvalues.length)
                                    .mapToDouble(mode -> deviation(truth, mode))
                                    .max()
                                    .orElseThrow();
                    int span = ContactSheet.CELL - 4 * MARGIN;
                    for (int mode = 0; mode < eigenvalues.length; mode++) {
                        graphics.setColor(
                                switch (basis.parts().get(mode)) {
                                    case HARMONIC -> Color.BLACK;
                                    case GRADIENT -> BLUE;
                                    case CURL -> ORANGE;
                                });
                        graphics.fill(new Ellipse2D.Double(
                                3 * MARGIN + span * eigenvalues[mode] / largest - 2,
                                MARGIN + span * (1 - deviation(shown, mode) / top) - 2,
                                4,
                                4));
                    }
                    ContactSheet.label(graphics, String.format(Locale.ROOT, "%.1f", top), 2, 2 * MARGIN);
                    ContactSheet.label(graphics, "0", MARGIN, ContactSheet.CELL - MARGIN);
                    ContactSheet.label(
                            graphics,
                            String.format(Locale.ROOT, "λ = %.0f", largest),
                            ContactSheet.CELL - 5 * MARGIN,
                            ContactSheet.CELL - MARGIN);
                },
                false);
    }

    /** Hands over each cell's frame, scaled so that one real value in a hundred is larger than 1 in size. */
    private static ContactSheet.Painter frames(
            Basis basis, int cells, String legend, BiConsumer<Graphics2D, double[]> draw) {
        return new ContactSheet.Painter(
                cells,
                legend,
                (graphics, index, shown, truth) -> {
                    double[] sizes = Arrays.stream(basis.restore(Arrays.copyOf(truth, Math.min(truth.length, 16))))
                            .flatMapToDouble(
                                    frame -> IntStream.range(0, frame.length).mapToDouble(i -> Math.abs(frame[i])))
                            .sorted()
                            .toArray();
                    float[] frame = basis.restore(new float[][] {shown[index]})[0];
                    draw.accept(
                            graphics,
                            IntStream.range(0, frame.length)
                                    .mapToDouble(i -> frame[i] / sizes[(int) (0.99 * sizes.length)])
                                    .toArray());
                },
                true);
    }

    private static double deviation(float[][] rows, int mode) {
        return Math.sqrt(Comparison.variance(
                Arrays.stream(rows).map(row -> new float[] {row[mode]}).toArray(float[][]::new)));
    }

    /** From white at 0 to blue at −1 and orange at 1. */
    private static Color color(double value) {
        Color full = value < 0 ? BLUE : ORANGE;
        IntUnaryOperator blend = channel -> (int) (255 + Math.min(1, Math.abs(value)) * (channel - 255));
        return new Color(
                blend.applyAsInt(full.getRed()), blend.applyAsInt(full.getGreen()), blend.applyAsInt(full.getBlue()));
    }

    /** Centered in a cell, with both axes on one scale. */
    private static Point2D[] fitted(double[][] coordinates) {
        DoubleSummaryStatistics x =
                Arrays.stream(coordinates).mapToDouble(point -> point[0]).summaryStatistics();
        DoubleSummaryStatistics y =
                Arrays.stream(coordinates).mapToDouble(point -> point[1]).summaryStatistics();
        double scale = (ContactSheet.CELL - 2 * MARGIN) / Math.max(x.getMax() - x.getMin(), y.getMax() - y.getMin());
        return Arrays.stream(coordinates)
                .map(point -> new Point2D.Double(
                        ContactSheet.CELL / 2.0 + scale * (point[0] - (x.getMin() + x.getMax()) / 2),
                        ContactSheet.CELL / 2.0 - scale * (point[1] - (y.getMin() + y.getMax()) / 2)))
                .toArray(Point2D[]::new);
    }
}
