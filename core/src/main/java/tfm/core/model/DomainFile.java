package tfm.core.model;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.List;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Domain;
import tfm.core.domain.Layout;
import tfm.core.domain.SparseMatrix;
import tfm.core.spectrum.Basis;
import tfm.core.stream.SignalStream;

/** A domain and its basis as safetensors. The catalog stores this for each stream, and each model file contains it. */
public final class DomainFile {
    private static final String FORMAT_VERSION = "1";
    private static final ObjectMapper JSON = new ObjectMapper();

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
        if (!content.text("formatVersion").equals(FORMAT_VERSION)) {
            throw new InputException("the file has format version " + content.text("formatVersion")
                    + ", but this release reads version " + FORMAT_VERSION + "; use a newer release");
        }
        content.verify();
        return content;
    }

    static SafeTensors write(SignalStream stream) {
        SafeTensors content = new SafeTensors();
        content.put("formatVersion", FORMAT_VERSION);
        content.put("elements", JSON.valueToTree(stream.layout().elements()).toString());
        content.put("named", Boolean.toString(stream.domain().named()));
        content.put("laplacian.starts", stream.domain().laplacian().starts());
        content.put("laplacian.columns", stream.domain().laplacian().columns());
        content.put("laplacian.values", stream.domain().laplacian().values());
        content.put("basis.eigenvalues", stream.basis().eigenvalues());
        content.put("basis.vectors", stream.basis().synthesis());
        return content;
    }

    static SignalStream read(StreamDefinition definition, SafeTensors content) {
        try {
            Domain domain = new Domain(
                    new Layout(List.of(JSON.readValue(content.text("elements"), String[].class))),
                    Boolean.parseBoolean(content.text("named")),
                    new SparseMatrix(
                            content.ints("laplacian.starts"),
                            content.ints("laplacian.columns"),
                            content.doubles("laplacian.values")));
            return new SignalStream(
                    definition,
                    domain,
                    new Basis(content.doubles("basis.eigenvalues"), content.tensor("basis.vectors")));
        } catch (JsonProcessingException e) {
            throw new InputException("the file's element ids are not a JSON list", e);
        }
    }
}
