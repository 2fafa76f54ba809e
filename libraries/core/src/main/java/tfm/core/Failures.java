package tfm.core;

import java.util.Objects;
import java.util.stream.Stream;

/** What lies behind an exception. */
public final class Failures {
    private Failures() {}

    /** The failure itself, its cause, and so on. */
    public static Stream<Throwable> chain(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause);
    }

    /** The last of the chain. */
    public static Throwable root(Throwable failure) {
        return chain(failure).reduce((outer, inner) -> inner).orElseThrow();
    }
}
