package tfm.wire.input;

import org.jspecify.annotations.Nullable;

/** A frame or a reading as it was sent, in any encoding, before its stream has been looked up. */
public sealed interface Incoming permits IncomingFrame, IncomingReading {
    /** The series of a record that names none. */
    String DEFAULT_SERIES = "default";

    /** Of a stream or a series. */
    int LONGEST_NAME = 256;

    String stream();

    String series();

    /** Text for {@link Times}, since a time without an offset needs the stream's zone. */
    @Nullable
    String time();

    boolean backfill();
}
