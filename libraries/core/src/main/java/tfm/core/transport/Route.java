package tfm.core.transport;

import org.jspecify.annotations.Nullable;

/**
 * Where a match starts and stops.
 *
 * @param reverse whether the frames are the target's
 * @param time where it stops: 0 at the source and 1 at the target, in either direction
 */
public record Route(boolean reverse, double time) {
    /** From the source to the target. */
    public static final Route WHOLE = new Route(false, 1);

    /** Without a time, it goes all the way. */
    public static Route of(boolean reverse, @Nullable Double time) {
        return new Route(reverse, time != null ? time : reverse ? 0 : 1);
    }
}
