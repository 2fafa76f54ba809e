package tfm.streamapp.generate;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.avro.Request;
import tfm.avro.Sample;
import tfm.catalog.CatalogStream;
import tfm.core.definition.StreamDefinition;
import tfm.core.history.Scaling;
import tfm.core.model.Model;
import tfm.core.tensor.Tensor;
import tfm.streamapp.intake.ValueOrder;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.Floats;
import tfm.wire.codec.Reason;
import tfm.wire.input.IncomingRequest;
import tfm.wire.input.Values;

/** What a request asks of its samples beside their number: values to keep, and a level and unit. */
public final class SampleConditions {
    private SampleConditions() {}

    /** The request with its arrays checked, and in the order of the stream's layout. */
    public static Request settled(IncomingRequest request, CatalogStream stream, long seed) {
        if ((request.level() != null || request.unit() != null)
                && !stream.definition().scalesRecently()) {
            throw new BadRecordException(
                    Reason.MALFORMED, "'level' and 'unit' are for a stream with 'scaling: recent'");
        }
        List<Float> unit = ordered(request.unit(), stream);
        if (unit != null && unit.stream().anyMatch(value -> value <= 0)) {
            throw new BadRecordException(Reason.MALFORMED, "each value of 'unit' must be above 0");
        }
        return new Request(
                request.stream(),
                request.id(),
                request.count(),
                seed,
                ordered(request.observed(), stream),
                ordered(request.level(), stream),
                unit);
    }

    /** A settled request's samples from one index up to another. */
    public static List<Sample> samples(
            Request request, CatalogStream stream, Model model, Scaling usual, int from, int to) {
        float[][] drawn = model.generator()
                .sample(
                        stream.definition(),
                        request.getSeed(),
                        from,
                        to - from,
                        scaling(request, usual),
                        request.getObserved() == null
                                ? null
                                : stream.signalStream().readings(Floats.array(request.getObserved())));
        return IntStream.range(from, to)
                .mapToObj(index -> new Sample(
                        stream.name(),
                        request.getId(),
                        index,
                        request.getCount(),
                        stream.signalStream().layout().id(),
                        model.id(),
                        request.getSeed(),
                        Floats.list(drawn[index - from])))
                .toList();
    }

    /** Whether the request depends on the order of the elements. */
    static boolean hasArrays(Request request) {
        return request.getObserved() != null || request.getLevel() != null || request.getUnit() != null;
    }

    /** The request's level and unit, and the usual ones where it has none. */
    private static Scaling scaling(Request request, Scaling usual) {
        return new Scaling(orElse(request.getLevel(), usual.level()), orElse(request.getUnit(), usual.unit()));
    }

    private static float[] orElse(@Nullable List<Float> given, float[] usual) {
        return given == null
                ? usual
                : Tensor.floats(
                        usual.length,
                        i -> Math.abs(given.get(i)) <= StreamDefinition.LARGEST_READING ? given.get(i) : usual[i]);
    }

    private static @Nullable List<Float> ordered(@Nullable Values sent, CatalogStream stream) {
        if (sent == null || (sent.ids() != null && sent.ids().isEmpty())) {
            return null;
        }
        return Floats.list(new ValueOrder(stream.name(), stream.signalStream().layout()).ordered(sent));
    }
}
