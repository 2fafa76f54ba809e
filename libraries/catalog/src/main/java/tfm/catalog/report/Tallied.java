package tfm.catalog.report;

import java.util.Locale;
import tfm.avro.Tally;

/** What the stream-app counts for people. Each of its tasks writes its own counts to the tallies topic. */
public enum Tallied {
    QUEUED_FRAMES,
    QUEUED_SAMPLES,
    READINGS_LATE,
    READINGS_REPLACED,
    READINGS_OUT_OF_BOUNDS;

    /** Such as {@code tfm.queued.frames}. It also names the kind of a {@link Tally}. */
    public String metric() {
        return "tfm." + name().toLowerCase(Locale.ROOT).replace('_', '.');
    }
}
