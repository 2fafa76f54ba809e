package tfm.streamapp.recent;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A rejection without its payload, and when it was written. */
public record Rejected(Instant time, String topic, @Nullable String stream, String reason, String message) {}
