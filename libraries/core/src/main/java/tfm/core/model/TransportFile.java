package tfm.core.model;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.Task;
import tfm.core.history.Scaling;
import tfm.core.legacy.OldModels;
import tfm.core.network.Parameters;
import tfm.core.storage.SafeTensors;
import tfm.core.stream.SignalStream;
import tfm.core.transport.CoefficientScaling;
import tfm.core.transport.Covariance;
import tfm.core.transport.Endpoints;
import tfm.core.transport.FullStart;
import tfm.core.transport.Generator;
import tfm.core.transport.Matcher;
import tfm.core.transport.Transport;
import tfm.core.transport.Units;

/** A generator's or a matcher's part of a model file. */
final class TransportFile {
    private TransportFile() {}

    static void write(Generator generator, SafeTensors content) {
        write(generator.flow(), generator.units(), generator.correction(), content);
        content.put("covariance.unit", generator.covariance().unit());
        content.put("covariance.factors", generator.covariance().factors());
        content.put("covariance.own", generator.covariance().own());
        if (generator.silent().length > 0) {
            content.put("silent", generator.silent());
        }
    }

    static void write(Matcher matcher, SafeTensors content) {
        write(matcher.flow(), matcher.units(), matcher.correction(), content);
        content.put("target.scaling", matcher.target().usual());
    }

    private static void write(Transport transport, Units units, @Nullable Scaling correction, SafeTensors content) {
        Optional.ofNullable(correction).ifPresent(scaling -> content.put("marginals", scaling));
        Optional.ofNullable(transport.ends().start()).ifPresent(start -> {
            content.put("start.coefficients", start.coefficients());
            content.put("start.map", start.map());
            Optional.ofNullable(start.sizes()).ifPresent(sizes -> content.put("start.sizes", sizes));
        });
        write("source", transport.ends().source(), content);
        write("target", transport.ends().target(), content);
        write("output", transport.output(), content);
        content.put("source.noise", transport.ends().noise());
        content.put("correlation", transport.correlation());
        content.putAll("flow.", transport.network().parameters().tensors());
        content.put("scaling", units.usual());
    }

    static Generator generator(SignalStream stream, SafeTensors content) {
        return new Generator(
                transport(stream, Task.GENERATE, content),
                units(stream, "scaling", content),
                new Covariance(
                        content.floats("covariance.unit"),
                        content.tensor("covariance.factors"),
                        content.floats("covariance.own")),
                correction(content),
                content.has("silent") ? content.ints("silent") : new int[0],
                OldModels.sampler(content).orElse(Transport::sample));
    }

    static Matcher matcher(SignalStream stream, SafeTensors content) {
        return new Matcher(
                transport(stream, Task.MATCH, content),
                units(stream, "scaling", content),
                units(stream, "target.scaling", content),
                correction(content));
    }

    private static @Nullable Scaling correction(SafeTensors content) {
        return content.has("marginals.level") ? content.scaling("marginals") : null;
    }

    private static Units units(SignalStream stream, String name, SafeTensors content) {
        return new Units(content.scaling(name), stream.definition().scalesRecently());
    }

    private static Transport transport(SignalStream stream, Task task, SafeTensors content) {
        Endpoints ends = new Endpoints(
                stream.recipe(task).style(),
                read("source", content),
                content.floats("source.noise"),
                read("target", content));
        return new Transport(
                stream,
                task,
                content.has("start.map")
                        ? ends.startingAt(new FullStart(
                                content.ints("start.coefficients"),
                                content.tensor("start.map"),
                                content.has("start.sizes") ? content.floats("start.sizes") : null))
                        : ends,
                content.tensor("correlation"),
                read("output", content),
                Parameters.of(content.tensors("flow.")));
    }

    private static void write(String name, CoefficientScaling end, SafeTensors content) {
        content.put(name + ".mean", end.mean());
        content.put(name + ".deviation", end.deviation());
    }

    private static CoefficientScaling read(String name, SafeTensors content) {
        return new CoefficientScaling(content.floats(name + ".mean"), content.floats(name + ".deviation"));
    }
}
