package tfm.core;

/** The user's input is wrong. The message is one line that says what was found and what was expected. */
public class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public InputException(String message) {
        super(message);
    }

    public InputException(String message, Throwable cause) {
        super(message, cause);
    }

    /** The same fault, placed in a file, a row or a record. */
    public InputException in(Object place) {
        return new InputException(place + ": " + getMessage(), this);
    }
}
