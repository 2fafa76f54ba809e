package tfm.core.forecast;

import java.time.Duration;
import tfm.core.definition.SeasonLengths;
import tfm.core.flow.Noise;
import tfm.core.forecast.profile.Season;
import tfm.core.history.Origin;
import tfm.core.stream.SignalStream;

/**
 * Each value repeats its last reading at the same point of a season. It has no spread, so all its members are that
 * value. Where no recent cycle has such a reading, it is the element's last one.
 */
public record SeasonalBaseline(SignalStream stream, Duration length) implements Forecaster {

    @Override
    public Scenarios draw(Origin origin, int members, Noise noise) {
        Season season = new Season(length, stream.definition().zone());
        float[][] point = new Baseline(stream).draw(origin, 0, noise).point();
        for (int step = 0; step < point.length; step++) {
            int unseen = season.unseen(origin, step);
            for (int cycle = unseen + SeasonLengths.CYCLES; cycle > unseen; cycle--) {
                float[] frame = season.frame(origin, step, cycle);
                for (int i = 0; frame != null && i < frame.length; i++) {
                    point[step][i] = Float.isNaN(frame[i]) ? point[step][i] : frame[i];
                }
            }
        }
        return Scenarios.ofPoint(point, members);
    }
}
