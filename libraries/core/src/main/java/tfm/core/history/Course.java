package tfm.core.history;

import java.time.Duration;
import java.time.Instant;

/**
 * How far a live series has come. A frame that leaps far ahead may have a stray time, or may end an outage. So it counts as the newest, but the
 * series can still go on from where it was, until further frames have borne the leap out.
 *
 * @param start the time of slot 0
 * @param settled the newest slot that is beyond doubt; only this may push old frames out of a history
 * @param ahead the newest slot after a leap that is still in doubt, or else the settled one
 * @param witnesses how many frames in a row have borne that leap out
 * @param leads whether the newest frame is the one after the leap
 * @param agreeing how many frames have lain near each other, up to two; with fewer, the grid itself is in doubt
 */
public record Course(Instant start, long settled, long ahead, int witnesses, boolean leads, int agreeing) {
    /** In slots. Within so many, a frame that comes out of order is late, and no sign of a stray time. */
    private static final int NEAR = 8;

    private static final int ENOUGH_WITNESSES = 3;

    /** Before its first frame. */
    public static Course startingAt(Instant start) {
        return new Course(start, -1, -1, 0, false, 0);
    }

    /** Without any doubt. */
    public static Course at(Instant start, long slot) {
        return new Course(start, slot, slot, 0, false, 2);
    }

    /** The slot of the newest frame. */
    public long head() {
        return leads ? ahead : settled;
    }

    /**
     * Ready for a frame of this time. If the grid came from a lone frame far from it, or if it settles a leap to times between the slots, the grid
     * moves onto it. That is by half a period at most, so all frames keep their slots.
     */
    public Course facing(TimeGrid grid, Instant time) {
        long slot = grid.slot(time);
        boolean between =
                Duration.between(grid.time(slot), time).abs().multipliedBy(4).compareTo(grid.period()) > 0;
        boolean moves = agreeing == 1
                ? !isNear(slot, head())
                : between && witnesses == ENOUGH_WITNESSES - 1 && slot > ahead && isNear(slot, ahead);
        return moves ? from(new TimeGrid(time, grid.period(), grid.zone()).time(-slot)) : this;
    }

    /** On a grid that starts at another time. */
    public Course from(Instant other) {
        return new Course(other, settled, ahead, witnesses, leads, agreeing);
    }

    /** After a frame in a slot. A backfill that fills the gap before a leap does not take the lead from it. */
    public Course after(long slot, boolean live) {
        int agreed = agreeingWith(slot);
        if (agreeing == 0) {
            return new Course(start, slot, slot, 0, false, 1);
        } else if (slot < settled && agreed == 1 && ahead == settled) {
            return new Course(start, slot, settled, 0, !live, 1);
        } else if (slot <= settled || (leads && slot == ahead)) {
            return new Course(start, settled, ahead, witnesses, leads, agreed);
        } else if (!isNear(slot, settled)) {
            return leap(slot, agreed);
        } else if (slot >= ahead || (leads && isNear(slot, ahead))) {
            return at(start, Math.max(slot, ahead));
        }
        return new Course(start, slot, ahead, 0, leads && !live, agreed);
    }

    /** To a slot far after the settled one. */
    private Course leap(long slot, int agreed) {
        if (!isNear(slot, ahead)) {
            // In a sparse series each frame is a leap, and bears out the one before it.
            return new Course(start, witnesses > 0 && slot > ahead ? ahead : settled, slot, 1, true, agreed);
        } else if (slot <= ahead) {
            return new Course(start, settled, ahead, witnesses, leads, agreed);
        }
        return witnesses + 1 < ENOUGH_WITNESSES
                ? new Course(start, settled, slot, witnesses + 1, true, agreed)
                : at(start, slot);
    }

    private int agreeingWith(long slot) {
        return slot != settled && slot != ahead && (isNear(slot, settled) || isNear(slot, ahead)) ? 2 : agreeing;
    }

    private static boolean isNear(long slot, long other) {
        return Math.abs(slot - other) <= NEAR;
    }
}
