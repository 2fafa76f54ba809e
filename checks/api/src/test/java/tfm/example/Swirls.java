package tfm.example;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import tfm.core.Progress;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Grid;
import tfm.core.model.Model;
import tfm.core.spectrum.HodgePart;
import tfm.core.stream.SignalStream;
import tfm.learning.DeviceChoice;
import tfm.learning.FrameSplit;
import tfm.learning.Learner;
import tfm.learning.Pool;

/** Learns flows on the edges of a torus that swirl without sources or sinks, and draws new ones. */
final class Swirls {
    private Swirls() {}

    static float[][] run() {
        StreamDefinition definition = StreamDefinition.parse("""
                name: swirls
                domain: {grid: [4, 4], wrap: true, triangles: fill, order: 1}
                generate: {flow: {training: {width: 64, iterations: 200}}}
                """);
        SignalStream stream = SignalStream.of(definition, new Grid(4, 4, true, true).domain(1, false));

        Random random = new Random(1);
        List<float[]> frames = new ArrayList<>();
        for (int i = 0; i < 500; i++) {
            float[] flow = new float[stream.values()];
            for (int edge = 0; edge < flow.length; edge++) {
                flow[edge] = (float) random.nextGaussian();
            }
            frames.add(stream.basis().part(flow, HodgePart.CURL));
        }

        Model model = Learner.on(DeviceChoice.AUTO)
                .generator(stream, FrameSplit.of(Pool.of(frames)), Duration.ofMinutes(1), 0, Progress.SILENT);
        byte[] file = model.encode();
        return Model.decode(file).sample(100, 7);
    }
}
