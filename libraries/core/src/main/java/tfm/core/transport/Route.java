package tfm.core.transport;

/**
 * Where a match starts and stops.
 *
 * @param reverse whether the frames are the target's
 * @param time where it stops: 0 at the source and 1 at the target, in either direction
 */
public record Route(boolean reverse, double time) {
    /** From the source to the target. */
    public static final Route WHOLE = new Route(false, 1);
}
