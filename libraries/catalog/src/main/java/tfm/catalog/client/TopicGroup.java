package tfm.catalog.client;

/** A topic, and the consumer group that carries its records on. */
public record TopicGroup(String topic, String group) {}
