package tfm.io;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import tfm.core.InputException;

/** What a user is told of bad input. */
public final class Refusals {
    private Refusals() {}

    public static void assertRefused(ThrowingCallable reading, String... parts) {
        assertThatThrownBy(reading).isInstanceOf(InputException.class).hasMessageContainingAll(parts);
    }
}
