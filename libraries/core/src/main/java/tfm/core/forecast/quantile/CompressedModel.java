package tfm.core.forecast.quantile;

import java.util.Optional;
import tfm.core.definition.StreamDefinition;
import tfm.core.forecast.linear.Detrending;
import tfm.core.forecast.linear.LinearModel;
import tfm.core.forecast.marginal.Knots;
import tfm.core.forecast.marginal.MarginalModel;
import tfm.core.forecast.marginal.Marginals;
import tfm.core.forecast.marginal.Part;
import tfm.core.history.MappedHistory;
import tfm.core.history.Origin;
import tfm.core.history.Scaling;
import tfm.core.storage.SafeTensors;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/** A model of compressed readings. Quantiles keep their levels under a rising function, so its own are simply expanded. */
public record CompressedModel(SignalStream stream, Compression compression, MarginalModel inner)
        implements MarginalModel {
    /** What the inner model is fitted under. Compressed counts are no whole numbers. */
    public static SignalStream innerStream(SignalStream stream) {
        return stream.under(stream.definition().withoutCounts());
    }

    @Override
    public Marginals at(Origin origin, int[] steps) {
        Marginals compressed = inner.at(
                new Origin(
                        new MappedHistory(origin.history(), (slot, frame) -> compression.compress(frame)),
                        origin.slot()),
                steps);
        Scaling scaling = compression.scaling();
        Tensor knots = Tensor.of(stream.values(), steps.length, Knots.COUNT, i -> {
            int value = i / Knots.COUNT / steps.length;
            float knot = compressed.scaling().restore(value, compressed.knots().data()[i]);
            return scaling.standardize(value, compression.expand(value, knot));
        });
        return new Marginals(stream.definition().kind(), scaling, steps, knots, compressed.doubted());
    }

    @Override
    public MarginalModel under(StreamDefinition definition) {
        return new CompressedModel(stream.under(definition), compression, inner.under(definition.withoutCounts()));
    }

    /** The calendar and the autoregression of the compressed readings, which serve for the readings too. */
    @Override
    public LinearModel linear() {
        Detrending own = inner.linear().detrending();
        return new LinearModel(
                new Detrending(stream, compression.scaling(), own.profiles()).with(own.level(), own.tolerances()),
                inner.linear().drift());
    }

    @Override
    public MarginalModel fedBack() {
        return new CompressedModel(stream, compression, inner.fedBack());
    }

    @Override
    public boolean lacks(Part part) {
        return inner.lacks(part);
    }

    @Override
    public Optional<MarginalModel> upTo(Part last) {
        return inner.upTo(last).map(partial -> new CompressedModel(stream, compression, partial));
    }

    @Override
    public void write(SafeTensors content) {
        content.put("compression", compression.scaling());
        inner.write(content);
    }
}
