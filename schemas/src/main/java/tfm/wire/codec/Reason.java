package tfm.wire.codec;

import java.util.Locale;

/** Why a record was rejected. Programs rely on the codes. */
public enum Reason {
    EMPTY,
    MALFORMED,
    UNKNOWN_SCHEMA,
    UNKNOWN_STREAM,
    WRONG_LENGTH,
    UNKNOWN_ELEMENTS,
    BAD_TIME,
    FUTURE_TIME,
    TOO_LARGE,
    TOO_MANY_SERIES,
    QUEUE_FULL,
    NO_TASK,
    NO_MODEL,
    DAMAGED_STREAM,
    UNKNOWN_COVARIATE,
    TOO_LATE,
    INTERNAL_ERROR;

    /** Such as {@code wrong-length}. */
    public String code() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
