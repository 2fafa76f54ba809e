package tfm.wire;

import org.apache.avro.specific.SpecificRecord;

/** How a service writes the topics that users read. */
public enum OutputFormat {
    AVRO,
    JSON;

    public byte[] encode(SpecificRecord record) {
        return this == AVRO ? SingleObject.encode(record) : PlainJson.encode(record);
    }
}
