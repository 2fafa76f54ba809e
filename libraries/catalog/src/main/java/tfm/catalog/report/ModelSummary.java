package tfm.catalog.report;

import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogSnapshot;
import tfm.catalog.CatalogStream;
import tfm.core.definition.Task;
import tfm.core.model.Model;

/** A model with the gate's verdict on it, as the commands and HTTP show it. */
public record ModelSummary(
        String id,
        String task,
        boolean active,
        boolean pinned,
        String trainedThrough,
        String verdict,
        String rival,
        String createdAt,
        List<String> switchedOff,
        SortedMap<String, Double> scores,
        SortedMap<String, Double> rivalScores) {
    /** Newest first. */
    public static List<ModelSummary> list(Catalog catalog, CatalogStream stream) {
        CatalogSnapshot entries = catalog.snapshot();
        return entries.models(stream).stream()
                .map(model -> new ModelSummary(
                        model.getId(),
                        model.getTask(),
                        catalog.serving(stream, Task.of(model.getTask()))
                                .map(Model::id)
                                .equals(Optional.of(model.getId())),
                        entries.pinned(stream, Task.of(model.getTask())).equals(Optional.of(model.getId())),
                        model.getTrainedThrough().toString(),
                        model.getAccepted() ? "accepted" : "rejected",
                        model.getRival(),
                        model.getCreatedAt().toString(),
                        model.getSwitchedOff(),
                        new TreeMap<>(model.getScores()),
                        new TreeMap<>(model.getRivalScores())))
                .toList();
    }
}
