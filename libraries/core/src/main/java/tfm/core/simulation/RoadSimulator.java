package tfm.core.simulation;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tfm.core.definition.DomainSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Domain;
import tfm.core.domain.Edge;
import tfm.core.domain.Graph;
import tfm.core.domain.Layout;
import tfm.core.flow.Noise;
import tfm.core.stream.SignalStream;

/**
 * Speeds in km/h on a one-way ring road with four feeder roads, every five minutes. Weekday rush hours and incidents
 * slow a sensor down, the queue spreads to the sensors upstream of it, and sensors drop out now and then. A seed
 * always gives the same frames.
 */
public final class RoadSimulator {
    /** A Monday, long enough ago that frames played fast do not soon reach the present. */
    public static final Instant START = Instant.parse("2010-01-04T00:00:00Z");

    public static final Duration PERIOD = Duration.ofMinutes(5);

    private static final int RING = 24;
    private static final int FEEDER = 6;
    private static final List<String> FEEDERS = List.of("north", "east", "south", "west");
    private static final int SENSORS = RING + FEEDERS.size() * FEEDER;
    private static final int FRAMES_A_DAY = 288;

    /** Chances for each sensor and frame: about three incidents and one outage a day on the whole network. */
    private static final double INCIDENT_CHANCE = 2e-4;

    private static final double OUTAGE_CHANCE = 8e-5;

    private final SplittableRandom random;
    private final Noise noise;
    private final double[] freeSpeed = new double[SENSORS];
    private final double[] narrowness = new double[SENSORS];
    private final int[] incidentLeft = new int[SENSORS];
    private final int[] outageLeft = new int[SENSORS];
    private double[] congestion = new double[SENSORS];
    private double demand = 1;
    private long frame;

    public RoadSimulator(long seed) {
        random = new SplittableRandom(seed);
        noise = Noise.of(seed, 1);
        for (int sensor = 0; sensor < SENSORS; sensor++) {
            freeSpeed[sensor] = (sensor < RING ? 100 : 80) + 10 * random.nextDouble();
            boolean junction = sensor < RING && sensor % (RING / FEEDERS.size()) == 0;
            narrowness[sensor] = (junction ? 0.65 : 0.15) + 0.2 * random.nextDouble();
        }
    }

    public static Layout sensors() {
        return new Layout(IntStream.range(0, SENSORS)
                .mapToObj(i -> i < RING
                        ? "ring-" + (i + 1)
                        : FEEDERS.get((i - RING) / FEEDER) + "-" + ((i - RING) % FEEDER + 1))
                .toList());
    }

    /** Each sensor's link to the next one in the direction of travel. */
    public static List<Edge> roads() {
        return IntStream.range(0, SENSORS)
                .mapToObj(sensor -> new Edge(sensor, downstream(sensor), 1))
                .toList();
    }

    /** In kilometers east and north of the ring's center. Each feeder winds in to its junction. */
    public static double[] place(int sensor) {
        int beyond = sensor < RING ? 0 : FEEDER - (sensor - RING) % FEEDER;
        double angle = 2 * Math.PI * (sensor < RING ? sensor : downstream(sensor + beyond - 1)) / RING
                - 0.01 * beyond * beyond;
        return new double[] {(6 + 1.4 * beyond) * Math.sin(angle), (4.6 + 1.05 * beyond) * Math.cos(angle)};
    }

    /** The road network under a definition, whose own domain files are not read. */
    public static SignalStream stream(StreamDefinition definition) {
        Graph graph = Graph.ofEdges(sensors(), roads(), DomainSettings.Weights.NONE, note -> {});
        return SignalStream.of(definition, new Domain(sensors(), true, graph.laplacian(true)));
    }

    /** The time of the frame that {@link #next} gives. */
    public Instant time() {
        return START.plus(PERIOD.multipliedBy(frame));
    }

    /** In millimeters an hour. About one spell of three hours in seven is wet. It is known for any time, as a perfect weather forecast would be. */
    public static float rain(long seed, Instant time) {
        float wetness = Noise.of(
                        seed, time.getEpochSecond() / Duration.ofHours(3).toSeconds())
                .next();
        return wetness < 1 ? 0 : Math.round(10 * (5 * wetness - 4)) / 10f;
    }

    /** The next frame on dry roads, with NaN for a sensor that is out. */
    public float[] next() {
        return nextIn(0);
    }

    /** The same in rain of so many millimeters an hour, which slows everyone down by up to a quarter. */
    public float[] nextIn(float rain) {
        demand += 0.01 * (1 - demand) + 0.012 * noise.next();
        double[] next = new double[SENSORS];
        float[] speeds = new float[SENSORS];
        for (int sensor = 0; sensor < SENSORS; sensor++) {
            incidentLeft[sensor] = countDown(incidentLeft[sensor], INCIDENT_CHANCE, 6, 18);
            outageLeft[sensor] = countDown(outageLeft[sensor], OUTAGE_CHANCE, 6, 48);
            double own = incidentLeft[sensor] > 0 ? 0.9 : Math.min(0.9, narrowness[sensor] * demand * rush(sensor));
            double pressure = Math.max(own, 0.88 * congestion[downstream(sensor)]);
            // A queue builds faster than it clears.
            next[sensor] =
                    congestion[sensor] + (pressure > congestion[sensor] ? 0.55 : 0.3) * (pressure - congestion[sensor]);
            double speed = Math.max(
                    3, freeSpeed[sensor] * (1 - next[sensor]) * (1 - 0.25 * rain / (rain + 2)) + 1.5 * noise.next());
            speeds[sensor] = outageLeft[sensor] > 0 ? Float.NaN : Math.round(10 * speed) / 10f;
        }
        congestion = next;
        frame++;
        return speeds;
    }

    public float[][] next(int count) {
        return Stream.generate(this::next).limit(count).toArray(float[][]::new);
    }

    /** The sensors that an incident blocked in the last frame. */
    public List<Integer> incidents() {
        return IntStream.range(0, SENSORS)
                .filter(sensor -> incidentLeft[sensor] > 0)
                .boxed()
                .toList();
    }

    private int countDown(int left, double chance, int shortest, int longest) {
        return left > 0 ? left - 1 : random.nextDouble() < chance ? shortest + random.nextInt(longest - shortest) : 0;
    }

    /** From 0 to about 1. The feeders are busiest in the morning, and the ring in the evening. */
    private double rush(int sensor) {
        double hour = frame % FRAMES_A_DAY * 24.0 / FRAMES_A_DAY;
        if (frame / FRAMES_A_DAY % 7 >= 5) {
            return 0.35 * bell(hour, 14, 3);
        }
        return (sensor < RING ? 0.8 : 1.3) * bell(hour, 8, 0.9)
                + (sensor < RING ? 1 : 0.4) * bell(hour, 17.5, 1.2)
                + 0.15 * bell(hour, 13, 3);
    }

    private static double bell(double hour, double peak, double width) {
        return Math.exp(-0.5 * Math.pow((hour - peak) / width, 2));
    }

    private static int downstream(int sensor) {
        if (sensor < RING) {
            return (sensor + 1) % RING;
        }
        boolean last = (sensor - RING) % FEEDER == FEEDER - 1;
        return last ? (sensor - RING) / FEEDER * (RING / FEEDERS.size()) : sensor + 1;
    }
}
