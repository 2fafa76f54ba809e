package tfm.streamapp.intake;

import java.time.Instant;
import org.apache.kafka.streams.processor.api.Record;
import tfm.catalog.CatalogStream;
import tfm.catalog.covariates.CheckedCovariates;
import tfm.catalog.covariates.CovariateLog;
import tfm.streamapp.stage.CatalogView;
import tfm.streamapp.stage.Outputs;
import tfm.streamapp.stage.Stage;
import tfm.wire.codec.BadRecordException;
import tfm.wire.input.IncomingCovariates;
import tfm.wire.input.Inputs;

/** Rejects the covariates that cannot be used. Forecasts read the others from the topic themselves, through a {@link CovariateLog}. */
public final class CovariateStage extends Stage {

    private final CatalogView catalogView;
    private final Inputs inputs;

    public CovariateStage(CatalogView catalogView, Inputs inputs, Outputs outputs) {
        super(outputs);
        this.catalogView = catalogView;
        this.inputs = inputs;
    }

    @Override
    public void handle(Record<String, byte[]> record) {
        IncomingCovariates sent = inputs.in(envelope(record)).covariates(record.value());
        try {
            CatalogStream stream = catalogView.require(sent.stream());
            Source source = source(record);
            if (stream.precedesCovariates(
                    source.partition(), source.offset(), Instant.ofEpochMilli(record.timestamp()))) {
                throw Intake.tooEarly(sent.stream());
            }
            CheckedCovariates.of(stream, sent, now()).requireWhole();
        } catch (BadRecordException e) {
            throw e.inStream(sent.stream());
        }
    }
}
