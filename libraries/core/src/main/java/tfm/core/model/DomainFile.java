package tfm.core.model;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Domain;
import tfm.core.domain.Grid;
import tfm.core.domain.Layout;
import tfm.core.spectrum.Basis;
import tfm.core.spectrum.HodgePart;
import tfm.core.storage.SafeTensors;
import tfm.core.stream.SignalStream;

/** A domain and its basis as safetensors. The catalog stores this for each stream, and each model file contains it. */
public final class DomainFile {
    private static final String VERSION_KEY = "formatVersion";
    private static final int VERSION = 3;

    private static final ObjectMapper JSON = new ObjectMapper();

    /** A file holds the place of each mode's part in this list. */
    private static final List<HodgePart> PARTS = List.of(HodgePart.HARMONIC, HodgePart.GRADIENT, HodgePart.CURL);

    private DomainFile() {}

    public static byte[] encode(SignalStream stream) {
        return write(stream).encode();
    }

    public static SignalStream decode(StreamDefinition definition, byte[] file) {
        return read(definition, open(file));
    }

    /** Checks the format version and the checksum. */
    static SafeTensors open(byte[] file) {
        SafeTensors content = SafeTensors.decode(file);
        if (IntStream.rangeClosed(1, VERSION)
                .mapToObj(Integer::toString)
                .noneMatch(content.text(VERSION_KEY)::equals)) {
            throw new InputException("the file has format version " + content.text(VERSION_KEY)
                    + ", but this release reads up to version " + VERSION + "; use a newer release");
        }
        content.verify();
        return content;
    }

    static SafeTensors write(SignalStream stream) {
        SafeTensors content = new SafeTensors();
        content.put(VERSION_KEY, Integer.toString(VERSION));
        Optional.ofNullable(stream.domain().masses()).ifPresent(masses -> content.put("masses", masses));
        content.put("elements", JSON.valueToTree(stream.layout().elements()).toString());
        content.put("named", Boolean.toString(stream.domain().named()));
        content.put("laplacian", stream.domain().laplacian());
        Optional.ofNullable(stream.domain().boundary()).ifPresent(boundary -> content.put("boundary", boundary));
        Optional.ofNullable(stream.domain().grid())
                .ifPresent(grid -> content.put("grid", JSON.valueToTree(grid).toString()));
        content.put(
                "basis.parts",
                stream.basis().parts().stream().mapToInt(PARTS::indexOf).toArray());
        content.put("basis.eigenvalues", stream.basis().eigenvalues());
        content.put("basis.vectors", stream.basis().synthesis());
        return content;
    }

    static SignalStream read(StreamDefinition definition, SafeTensors content) {
        try {
            Layout layout = new Layout(List.of(JSON.readValue(content.text("elements"), String[].class)));
            Domain domain = new Domain(
                    layout,
                    Boolean.parseBoolean(content.text("named")),
                    content.sparse("laplacian", layout.size()),
                    content.has("boundary.starts") ? content.sparse("boundary", layout.size()) : null,
                    content.has("grid") ? JSON.readValue(content.text("grid"), Grid.class) : null,
                    content.has("masses") ? content.doubles("masses") : null);
            List<HodgePart> parts = Arrays.stream(content.ints("basis.parts"))
                    .mapToObj(PARTS::get)
                    .toList();
            return new SignalStream(
                    definition,
                    domain,
                    Basis.of(
                            content.doubles("basis.eigenvalues"),
                            parts,
                            content.tensor("basis.vectors"),
                            domain.masses()));
        } catch (JsonProcessingException e) {
            throw new InputException("the file's element ids or grid are not valid JSON", e);
        }
    }
}
