package tfm.core.domain;

/** A link between two nodes, by their positions, with the value that its file gave it. */
public record Edge(int from, int to, double value) {}
