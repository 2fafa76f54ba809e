package tfm.core.forecast;

import java.util.stream.IntStream;
import tfm.core.flow.Noise;
import tfm.core.forecast.linear.Detrending;
import tfm.core.forecast.profile.ProfileReader;
import tfm.core.history.Origin;

/** The mean of earlier days of the same kind, or of the shortest season's earlier cycles, or else each element's mean. It has no spread. */
record ProfileBaseline(Detrending detrending) implements Forecaster {
    @Override
    public Scenarios draw(Origin origin, int members, Noise noise) {
        ProfileReader profiles = detrending.at(origin).profiles();
        return Scenarios.ofPoint(
                IntStream.range(
                                0,
                                detrending.stream()
                                        .definition()
                                        .requireForecast()
                                        .horizon())
                        .mapToObj(step -> profiles.first(step).clone())
                        .toArray(float[][]::new),
                members);
    }
}
