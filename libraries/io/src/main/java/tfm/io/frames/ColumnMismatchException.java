package tfm.io.frames;

import tfm.core.InputException;

/** A table's columns are not the domain's elements. Its rows may be. */
final class ColumnMismatchException extends InputException {
    private static final long serialVersionUID = 1L;

    ColumnMismatchException(String message) {
        super(message);
    }
}
