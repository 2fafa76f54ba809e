package tfm.catalog.define;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tfm.avro.ModelEntry;
import tfm.avro.StreamEntry;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogStream;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Domain;
import tfm.core.spectrum.Basis;
import tfm.core.stream.SignalStream;

/** Defines a stream again whose entry is there but cannot be loaded. Its incarnation stays, and with it its history and its models. */
record Repair(Catalog catalog, StreamEntry entry) {
    private static final ObjectMapper JSON = new ObjectMapper();

    /** Refuses a definition that the history may not fit. */
    Redefinition to(StreamDefinition definition, Domain domain, Supplier<Basis> solve) {
        if (!entry.getElements().equals(domain.layout().elements())
                || !fixedKeys(entry.getDefinition()).equals(fixedKeys(definition.toJson()))) {
            throw new InputException(
                    "stream %s cannot be loaded, and only a definition with its elements, period, order and channels repairs it; --replace discards its history and models"
                            .formatted(entry.getStream()));
        }
        Basis basis = basisOfAModel(definition, domain).orElseGet(solve);
        return new Redefinition(
                Redefinition.Change.REPAIRED, CatalogStream.of(entry, new SignalStream(definition, domain, basis)));
    }

    /** Eigenvectors need not come out the same again, and the models serve only in their own. */
    private Optional<Basis> basisOfAModel(StreamDefinition definition, Domain domain) {
        return catalog.snapshot().models(entry::getIncarnation).stream()
                .filter(ModelEntry::getAccepted)
                .flatMap(model -> fittedUnder(model).stream())
                .filter(fitted -> Redefinition.hasBasisFor(fitted, definition, domain))
                .map(SignalStream::basis)
                .findFirst();
    }

    private Optional<SignalStream> fittedUnder(ModelEntry model) {
        try {
            return Optional.of(catalog.open(model).stream());
        } catch (InputException e) {
            return Optional.empty();
        }
    }

    /** From the JSON itself, which a newer release may have written with keys that this one refuses. */
    private static List<JsonNode> fixedKeys(String definition) {
        try {
            return Stream.of("/period", "/domain/order", "/channels")
                    .map(JSON.readTree(definition)::at)
                    .toList();
        } catch (JsonProcessingException e) {
            return List.of();
        }
    }
}
