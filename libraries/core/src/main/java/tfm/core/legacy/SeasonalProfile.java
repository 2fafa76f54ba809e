package tfm.core.legacy;

import java.util.ArrayList;
import java.util.List;
import tfm.core.forecast.profile.Season;
import tfm.core.history.Origin;

/** The mean of the same hours in the last few cycles of a season, each weighing {@code decay} times the next. */
record SeasonalProfile(Season season, int cycles, float decay) {

    /** The shortest season gives its last cycle and a mean of seven; each longer one a mean of four. */
    static List<SeasonalProfile> of(List<Season> ascending) {
        List<SeasonalProfile> profiles = new ArrayList<>();
        for (Season season : ascending) {
            if (profiles.isEmpty()) {
                profiles.add(new SeasonalProfile(season, 1, 1));
                profiles.add(new SeasonalProfile(season, 7, 0.8f));
            } else {
                profiles.add(new SeasonalProfile(season, 4, 0.7f));
            }
        }
        return profiles;
    }

    /**
     * The expected frame at a step from the origin, with NaN where no earlier cycle has a reading. One outside an element's
     * bounds is a fault, and is left out.
     */
    float[] at(Origin origin, int step, float[] least, float[] most) {
        int elements = least.length;
        float[] sums = new float[elements];
        float[] weights = new float[elements];
        float weight = 1;
        for (int cycle = 1; cycle <= cycles; cycle++) {
            float[] frame = season.frame(origin, step, cycle);
            for (int i = 0; frame != null && i < elements; i++) {
                if (frame[i] >= least[i] && frame[i] <= most[i]) {
                    sums[i] += weight * frame[i];
                    weights[i] += weight;
                }
            }
            weight *= decay;
        }
        for (int i = 0; i < elements; i++) {
            sums[i] /= weights[i];
        }
        return sums;
    }
}
