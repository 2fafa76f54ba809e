package tfm.wire.codec;

import org.jspecify.annotations.Nullable;

/** A record cannot be used. This is an expected event, so it carries no stack trace. */
public final class BadRecordException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final Reason reason;
    private final @Nullable String stream;
    private final @Nullable String request;

    public BadRecordException(Reason reason, String message) {
        this(reason, message, null, null);
    }

    private BadRecordException(Reason reason, String message, @Nullable String stream, @Nullable String request) {
        super(message, null, false, false);
        this.reason = reason;
        this.stream = stream;
        this.request = request;
    }

    /** The same fault, in a record that named this stream. */
    public BadRecordException inStream(@Nullable String name) {
        return new BadRecordException(reason, String.valueOf(getMessage()), name, request);
    }

    /** The same fault, in a request with this id. */
    public BadRecordException inRequest(@Nullable String id) {
        return new BadRecordException(reason, String.valueOf(getMessage()), stream, id);
    }

    public Reason reason() {
        return reason;
    }

    public @Nullable String stream() {
        return stream;
    }

    public @Nullable String request() {
        return request;
    }
}
