package tfm.core.model;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.Task;
import tfm.core.forecast.FlowForecaster;
import tfm.core.forecast.calibration.ErrorCalibration;
import tfm.core.forecast.dependence.Dependence;
import tfm.core.forecast.quantile.Checkpoint;
import tfm.core.forecast.quantile.QuantileFile;
import tfm.core.legacy.OldModels;
import tfm.core.storage.SafeTensors;
import tfm.core.stream.SignalStream;
import tfm.core.transport.Generator;
import tfm.core.transport.Matcher;

/** What a {@link Model} holds for its task, and that part of its file. */
sealed interface TaskModel {
    Task task();

    void write(SafeTensors content);

    static TaskModel read(Task task, SignalStream stream, SafeTensors content) {
        return switch (task) {
            case FORECAST ->
                new Forecasting(
                        OldModels.forecaster(stream, content)
                                .orElseGet(() -> new FlowForecaster(
                                        QuantileFile.read(stream, content),
                                        ErrorCalibration.read(content),
                                        Dependence.read(stream, content))),
                        Checkpoint.read(content).orElse(null));
            case GENERATE -> new Generating(TransportFile.generator(stream, content));
            case MATCH -> new Matching(TransportFile.matcher(stream, content));
        };
    }

    /** Only a forecaster that was just fitted is written. */
    record Forecasting(FlowForecaster forecaster, @Nullable Checkpoint checkpoint) implements TaskModel {
        @Override
        public Task task() {
            return Task.FORECAST;
        }

        @Override
        public void write(SafeTensors content) {
            forecaster.marginals().write(content);
            forecaster.calibration().write(content);
            forecaster.dependence().write(content);
            Optional.ofNullable(checkpoint).ifPresent(one -> one.write(content));
        }
    }

    record Generating(Generator generator) implements TaskModel {
        @Override
        public Task task() {
            return Task.GENERATE;
        }

        @Override
        public void write(SafeTensors content) {
            TransportFile.write(generator, content);
        }
    }

    record Matching(Matcher matcher) implements TaskModel {
        @Override
        public Task task() {
            return Task.MATCH;
        }

        @Override
        public void write(SafeTensors content) {
            TransportFile.write(matcher, content);
        }
    }
}
