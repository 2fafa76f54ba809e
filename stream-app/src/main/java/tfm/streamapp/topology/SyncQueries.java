package tfm.streamapp.topology;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import tfm.avro.Request;
import tfm.avro.Sample;
import tfm.catalog.CatalogStream;
import tfm.catalog.covariates.CheckedCovariates;
import tfm.core.model.Model;
import tfm.core.transport.Units;
import tfm.streamapp.generate.GenerateStage;
import tfm.streamapp.generate.SampleConditions;
import tfm.streamapp.intake.IntakeStage;
import tfm.streamapp.intake.ValueOrder;
import tfm.streamapp.stage.CatalogView;
import tfm.streamapp.stage.Limits;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.Reason;
import tfm.wire.codec.WriterSchemas;
import tfm.wire.input.IncomingFrame;
import tfm.wire.input.IncomingRequest;
import tfm.wire.input.Inputs;

/** The topology's checks and its sampling, for a caller that waits for the answer. Throws {@link BadRecordException}. */
public record SyncQueries(CatalogView catalogView, Limits limits) {
    /** An answer is held in memory. */
    private static final int MOST_VALUES = 1_000_000;

    /** Refuses what the topology would reject. Returns the frame's series. */
    public String checkFrame(byte[] json, Instant now) {
        IncomingFrame frame = inputs().frame(json);
        CatalogStream stream = catalogView.require(frame.stream());
        IntakeStage.time(frame, stream.definition(), now.toEpochMilli(), now);
        new ValueOrder(stream.name(), stream.signalStream().layout()).ordered(frame.values());
        return frame.series();
    }

    /** Refuses what the topology would reject. */
    public void checkCovariates(CatalogStream stream, byte[] json, Instant now) {
        CheckedCovariates checked = CheckedCovariates.of(stream, inputs().covariates(json), now);
        if (checked.problem() != null) {
            throw new BadRecordException(Reason.UNKNOWN_COVARIATE, checked.problem());
        }
    }

    /** What the topology would write for this request. Under {@code scaling: recent}, the frames give the levels that it lacks. */
    public List<Sample> samples(byte[] json, long otherwiseSeed, Supplier<List<float[]>> recent) {
        IncomingRequest sent = inputs().request(json, limits.samples());
        CatalogStream stream = catalogView.require(sent.stream());
        Model model = GenerateStage.generator(catalogView, stream);
        if ((long) sent.count() * stream.signalStream().values() > MOST_VALUES) {
            throw new BadRecordException(
                    Reason.TOO_LARGE,
                    "the samples would have more than the limit of " + MOST_VALUES
                            + " values over HTTP; ask on the requests topic");
        }
        Request request =
                SampleConditions.settled(sent, stream, Objects.requireNonNullElse(sent.seed(), otherwiseSeed));
        Units units = model.generator().units();
        return SampleConditions.samples(
                request,
                stream,
                model,
                units.recent() ? units.after(recent.get()) : units.usual(),
                0,
                request.getCount());
    }

    /** A request's body as a tree, within the limits of a record. */
    public ObjectNode parse(byte[] json) {
        return (ObjectNode) inputs().tree(json);
    }

    private Inputs inputs() {
        return new Inputs(WriterSchemas.NONE, limits.values());
    }
}
