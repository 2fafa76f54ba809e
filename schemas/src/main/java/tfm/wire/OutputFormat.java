package tfm.wire;

/** How a service writes the topics that users read. */
public enum OutputFormat {
    AVRO,
    CONFLUENT,
    JSON
}
