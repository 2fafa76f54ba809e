package tfm.catalog.client;

/** A topic, and the consumer group that carries its records on. */
public record Hop(String topic, String group) {}
