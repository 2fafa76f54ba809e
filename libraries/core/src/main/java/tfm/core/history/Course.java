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
 * @param witnesses the evidence for that leap, in which a frame that bears it out outweighs several that go on from before it
 * @param leads whether the newest frame is the one after the leap
 * @param agreeing how many frames have lain near each other, up to two; with fewer, the grid itself is in doubt
 */
public record Course(Instant start, long settled, long ahead, int witnesses, boolean leads, int agreeing) {
    /** In slots. Within so many, a frame that comes out of order is late, and no sign of a stray time. */
    private static final int NEAR = 8;

    /** Strays are rare among the frames of a series that is catching up. A second clock that keeps running is not, and the later one wins. */
    private static final int WITNESS = 4;

    /** More than two frames give. */
    private static final int ENOUGH = 2 * WITNESS + 1;

    /**
     * How a frame came.
     *
     * @param stamped whether it had no time, and got that of its sending
     */
    public record Arrival(boolean live, boolean stamped) {}

    /** Before its first frame. */
    public static Course startingAt(Instant start) {
        return new Course(start, -1, -1, 0, false, 0);
    }

    /** Without any doubt. */
    private static Course at(Instant start, long slot) {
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
                : between && witnesses + WITNESS >= ENOUGH && slot > ahead && isNear(slot, ahead);
        return moves ? from(new TimeGrid(time, grid.period(), grid.zone()).time(-slot)) : this;
    }

    /** On a grid that starts at another time. */
    public Course from(Instant other) {
        return new Course(other, settled, ahead, witnesses, leads, agreeing);
    }

    /** After a frame in a slot. A backfill that fills the gap before a leap does not take the lead from it. */
    public Course after(long slot, Arrival arrival) {
        boolean live = arrival.live;
        int agreed = agreeingWith(slot);
        if (agreeing == 0) {
            return new Course(start, slot, slot, 0, false, 1);
        } else if (slot < settled && agreed == 1 && ahead == settled) {
            return new Course(start, slot, settled, 0, !live, 1);
        } else if (slot <= settled || (leads && slot == ahead)) {
            return new Course(start, settled, ahead, witnesses, leads, agreed);
        }
        return isNear(slot, settled) ? step(slot, arrival, agreed) : leap(slot, live, agreed);
    }

    /** To a slot shortly after the settled one. Any skip is in doubt if the frame had no time of its own. */
    private Course step(long slot, Arrival arrival, int agreed) {
        if (arrival.stamped && !leads && slot > settled + 1) {
            return new Course(start, settled, slot, WITNESS, true, agreed);
        } else if (slot >= ahead || (leads && isNear(slot, ahead) && !isNear(settled, ahead))) {
            return at(start, Math.max(slot, ahead));
        }
        return new Course(start, slot, ahead, Math.max(0, witnesses - 1), leads && !arrival.live, agreed);
    }

    /** To a slot far after the settled one. In a sparse series each frame is such a leap, and bears out the one before it. */
    private Course leap(long slot, boolean live, int agreed) {
        if (isNear(slot, ahead) && slot <= ahead) {
            return new Course(start, settled, ahead, witnesses, leads, agreed);
        } else if (isNear(slot, ahead)) {
            return witnesses + WITNESS < ENOUGH
                    ? new Course(start, settled, slot, witnesses + WITNESS, true, agreed)
                    : at(start, slot);
        } else if (slot < ahead && !live) {
            return new Course(start, slot, ahead, witnesses, leads, agreed);
        }
        return new Course(start, witnesses >= WITNESS && slot > ahead ? ahead : settled, slot, WITNESS, true, agreed);
    }

    private int agreeingWith(long slot) {
        return slot != settled && slot != ahead && (isNear(slot, settled) || isNear(slot, ahead)) ? 2 : agreeing;
    }

    private static boolean isNear(long slot, long other) {
        return Math.abs(slot - other) <= NEAR;
    }
}
