package tfm.core;

/** Told how far a long job has come. */
@FunctionalInterface
public interface Progress {
    Progress SILENT = (fraction, activity) -> {};

    /** Reports the share of the whole job that is done, from 0 to 1. */
    void report(double fraction, String activity);

    /** The progress of a sub-job that takes this job from one fraction to another. */
    default Progress part(double from, double to) {
        return (fraction, activity) -> report(from + fraction * (to - from), activity);
    }
}
