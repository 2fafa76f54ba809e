package tfm.cli.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** Lines and bands on two axes, laid out for the page's SVG template. */
final class Chart {
    private static final int HEIGHT = 240;
    private static final int LEFT = 56;
    private static final int RIGHT = 24;
    private static final int TOP = 10;
    private static final int BOTTOM = 42;

    private final String title;
    private final String xName;
    private final int width;
    private final List<Mark> marks = new ArrayList<>();
    private final DoubleSummaryStatistics span = new DoubleSummaryStatistics();

    /** Each run is a list of points (x, y), and is drawn apart from the others. */
    private record Mark(String style, String name, List<List<double[]>> runs) {}

    Chart(String title, String xName, int width) {
        this.title = title;
        this.xName = xName;
        this.width = width;
    }

    /** The style is a class of the page. The line breaks where y is NaN. */
    Chart line(String style, String name, double[] x, double[] y) {
        List<List<double[]>> runs = new ArrayList<>();
        for (int i = 0; i < x.length; i++) {
            if (!Double.isNaN(y[i])) {
                if (i == 0 || Double.isNaN(y[i - 1])) {
                    // A run of one point is drawn as a dot only if it has a segment.
                    runs.add(new ArrayList<>(List.of(new double[] {x[i], y[i]})));
                }
                runs.get(runs.size() - 1).add(new double[] {x[i], y[i]});
            }
        }
        marks.add(new Mark(style, name, runs));
        return this;
    }

    Chart band(String style, String name, double[] x, double[] lower, double[] upper) {
        List<double[]> outline = new ArrayList<>();
        for (int i = 0; i < x.length; i++) {
            outline.add(0, new double[] {x[i], lower[i]});
            outline.add(new double[] {x[i], upper[i]});
        }
        marks.add(new Mark(style, name, List.of(outline)));
        return this;
    }

    /** With a y axis that reaches at least so far. */
    Chart spanning(double least, double most) {
        span.accept(least);
        span.accept(most);
        return this;
    }

    /** What the template reads. The x axis has ticks at the multiples of a step, with the given labels. */
    Map<String, Object> view(double xStep, DoubleFunction<String> xLabel) {
        Axis x = new Axis(extent(0), LEFT, width - RIGHT);
        span.combine(extent(1));
        Axis y = new Axis(span, HEIGHT - BOTTOM, TOP).rounded();
        return Map.of(
                "title", title,
                "xName", xName,
                "box",
                        Map.of(
                                "width",
                                width,
                                "height",
                                HEIGHT,
                                "left",
                                LEFT,
                                "right",
                                width - RIGHT,
                                "bottom",
                                HEIGHT - BOTTOM,
                                "middle",
                                (LEFT + width - RIGHT) / 2),
                "xTicks", x.ticks(xStep, xLabel),
                "yTicks", y.ticks(step(y.most - y.least), Chart::plain),
                "legend",
                        marks.stream()
                                .map(mark -> Map.of("style", mark.style, "name", mark.name))
                                .distinct()
                                .toList(),
                "marks",
                        marks.stream()
                                .map(mark -> Map.of("style", mark.style, "path", path(mark, x, y)))
                                .toList());
    }

    /** One, two or five times a power of ten, that cuts a span into three to eight parts. */
    static double step(double span) {
        double power = Math.pow(10, Math.floor(Math.log10(span / 3)));
        return span / 3 >= 5 * power ? 5 * power : span / 3 >= 2 * power ? 2 * power : power;
    }

    static String plain(double value) {
        BigDecimal rounded = new BigDecimal(value, new MathContext(7)).stripTrailingZeros();
        return rounded.toPlainString().length() <= 8 ? rounded.toPlainString() : rounded.toString();
    }

    private DoubleSummaryStatistics extent(int coordinate) {
        return marks.stream()
                .flatMap(mark -> mark.runs.stream())
                .flatMap(List::stream)
                .mapToDouble(point -> point[coordinate])
                .summaryStatistics();
    }

    private static String path(Mark mark, Axis x, Axis y) {
        return mark.runs.stream()
                .map(run -> run.stream()
                        .map(point -> x.at(point[0]) + "," + y.at(point[1]))
                        .collect(Collectors.joining(" ", "M", "")))
                .collect(Collectors.joining());
    }

    /** From values to places in the picture. */
    private record Axis(double least, double most, int from, int to) {
        Axis(DoubleSummaryStatistics extent, int from, int to) {
            this(extent.getMin() - margin(extent), extent.getMax() + margin(extent), from, to);
        }

        Axis rounded() {
            double step = step(most - least);
            return new Axis(step * Math.floor(least / step), step * Math.ceil(most / step), from, to);
        }

        double at(double value) {
            return Math.round(10 * (from + (value - least) / (most - least) * (to - from))) / 10.0;
        }

        List<Map<String, Object>> ticks(double step, DoubleFunction<String> label) {
            return LongStream.rangeClosed((long) Math.ceil(least / step - 1e-6), (long) Math.floor(most / step + 1e-6))
                    .mapToObj(i -> Map.<String, Object>of("at", at(i * step), "label", label.apply(i * step)))
                    .toList();
        }

        /** An axis needs a length, also for values that are all the same. */
        private static double margin(DoubleSummaryStatistics extent) {
            return extent.getMax() > extent.getMin() ? 0 : Math.max(0.5, 0.01 * Math.abs(extent.getMax()));
        }
    }
}
