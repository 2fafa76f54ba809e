package tfm.experiments;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;
import tfm.core.definition.Task;

/** The paper's seven experiments, with the W1 that it reports. */
public enum Experiment {
    BRAIN(
            Problems::brain,
            List.of(11.71, 11.30, 6.33, 5.86),
            List.of(11.86, 11.50),
            List.of(),
            "The paper's data, so the figures are comparable."),
    TORUS(
            Problems::torus,
            List.of(11.84, 11.77, 8.99, 8.97, 11.24, 11.22),
            List.of(),
            List.of(),
            "The paper gives no size, so compare the order."),
    EARTHQUAKES(
            Problems::earthquakes,
            List.of(8.37, 8.25, 4.93, 5.53),
            List.of(8.29, 8.26),
            List.of(7.02, 7.39, 5.35, 5.49),
            "Another scale, so compare the order. The 28 training frames are also the test, which rewards memorizing."),
    TRAFFIC(
            Problems::traffic,
            List.of(1.72, 1.59, 1.27, 1.27),
            List.of(1.76, 1.47),
            List.of(1.47, 1.45, 1.30, 1.28),
            "PEMS08 stands in for PEMS04, so compare the order."),
    OCEAN(
            Problems::ocean,
            List.of(1.95, 2.00, 1.87, 1.91),
            List.of(1.93, 1.98),
            List.of(),
            "Another sea, so compare the order."),
    SINGLE_CELL(
            Problems::singleCell,
            List.of(0.022, 0.019, 0.018, 0.019),
            List.of(0.020, 0.019),
            List.of(),
            "Distances between predicted and true stages in the authors' coordinates, as a mean over the stages. The gap to the paper is unexplained."),
    IMAGES(
            Problems::images,
            List.of(),
            List.of(),
            List.of(),
            "The paper reports FID (3.70, 3.82, 3.70, 3.81), which is not computed here.");

    private static final List<String> METHODS = List.of("I-CFM", "OT-CFM", "I-TFM", "OT-TFM", "I-TAN", "OT-TAN");

    @SuppressWarnings("ImmutableEnumChecker") // A method reference, and lists made by List.of.
    private final Function<Problems, Problem> loader;

    @SuppressWarnings("ImmutableEnumChecker")
    private final Map<Variant.Table, List<Double>> published;

    private final String remark;

    /** The paper's figures are in the order of the methods: as they are, in standard coordinates, and under the other prior. */
    Experiment(
            Function<Problems, Problem> loader,
            List<Double> main,
            List<Double> standard,
            List<Double> otherPrior,
            String remark) {
        this.loader = loader;
        this.remark = remark;
        published =
                Map.of(Variant.Table.MAIN, main, Variant.Table.COORDINATES, standard, Variant.Table.PRIOR, otherPrior);
    }

    public static Experiment of(String label) {
        return Arrays.stream(values())
                .filter(one -> one.label().equals(label))
                .findFirst()
                .orElseThrow(() -> new InputException("there is no experiment '" + label + "'; the experiments are "
                        + Arrays.stream(values()).map(Experiment::label).collect(Collectors.joining(", "))));
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    String remark() {
        return remark;
    }

    /** The best W1 of topological Schrödinger bridge matching that the paper reports. */
    @Nullable
    Double tsbm() {
        return switch (this) {
            case EARTHQUAKES -> 7.69;
            case TRAFFIC -> 9.92;
            case BRAIN -> 7.51;
            case SINGLE_CELL -> 0.140;
            case OCEAN -> 6.89;
            case TORUS, IMAGES -> null;
        };
    }

    public Problem load(Problems problems) {
        return loader.apply(problems);
    }

    /** The paper's methods, our default recipe, also with noise where TSBM's figure is comparable, and then the ablations. */
    List<Variant> variants(Task task) {
        List<Variant> variants = new ArrayList<>();
        for (int method = 0; method < (this == TORUS ? 6 : 4); method++) {
            variants.add(paper(Variant.Table.MAIN, method, task));
        }
        variants.add(new Variant(Variant.Table.MAIN, "whitened", Map.of(), null));
        if (this == BRAIN) {
            variants.add(new Variant(Variant.Table.MAIN, "whitened", Map.of(), null).with("sigma", "0.25"));
        }
        for (int method = 0; method < figures(Variant.Table.COORDINATES).size(); method++) {
            variants.add(paper(Variant.Table.COORDINATES, method, task).with("coordinates", "standard"));
        }
        for (int method = 0; method < figures(Variant.Table.PRIOR).size(); method++) {
            variants.add(paper(Variant.Table.PRIOR, method, task)
                    .with("prior", METHODS.get(method).endsWith("CFM") ? "heat" : "normal"));
        }
        if (this != IMAGES) {
            Stream.of("0.5", "8")
                    .forEach(kappa -> variants.add(paper(Variant.Table.KAPPA, METHODS.indexOf("OT-TFM"), task)
                            .with("kappa", kappa)));
            Stream.of("0", "8")
                    .forEach(kappa -> variants.add(
                            new Variant(Variant.Table.KAPPA, "whitened", Map.of(), null).with("kappa", kappa)));
        }
        return variants;
    }

    /** CFM starts from the normal prior and TFM from the heat prior. OT pairs batches where a side is a process. */
    private Variant paper(Variant.Table table, int method, Task task) {
        String name = METHODS.get(method);
        String path = name.substring(name.indexOf('-') + 1).toLowerCase(Locale.ROOT);
        String coupling =
                name.startsWith("I-") ? "independent" : this == BRAIN || this == SINGLE_CELL ? "ot-full" : "ot";
        Map<String, String> flow = new HashMap<>(Map.of("recipe", "paper", "path", path, "coupling", coupling));
        if (task == Task.GENERATE) {
            flow.put("prior", path.equals("cfm") ? "normal" : "heat");
        }
        return new Variant(
                table,
                name,
                flow,
                method < figures(table).size() ? figures(table).get(method) : null);
    }

    private List<Double> figures(Variant.Table table) {
        return published.getOrDefault(table, List.of());
    }
}
