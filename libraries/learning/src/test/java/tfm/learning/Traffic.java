package tfm.learning;

import tfm.core.definition.StreamDefinition;
import tfm.core.history.ArrayHistory;
import tfm.core.history.TimeGrid;
import tfm.core.simulation.RoadSimulator;
import tfm.core.stream.SignalStream;

/** Simulated traffic under a small network, so that a fit takes a second or two. */
final class Traffic {
    private Traffic() {}

    static SignalStream stream(String training) {
        return RoadSimulator.stream(StreamDefinition.parse("""
                name: test
                domain: {edges: unused.csv}
                period: 5m
                forecast: {context: 6, horizon: 6, members: 16, seasons: [1d]}
                flow: {training: {width: 24, batch: 8, %s}}
                """.formatted(training)));
    }

    static ArrayHistory history(float[][] frames) {
        return ArrayHistory.of(new TimeGrid(RoadSimulator.START, RoadSimulator.PERIOD), frames);
    }

    static ArrayHistory history(int frames) {
        return history(new RoadSimulator(1).next(frames));
    }
}
