package tfm.wire.output;

/** How a service writes the topics that users read. */
public enum OutputFormat {
    AVRO,
    CONFLUENT,
    JSON
}
