package tfm.core.model;

import tfm.core.definition.Task;
import tfm.core.network.Parameters;
import tfm.core.stream.SignalStream;
import tfm.core.transport.End;
import tfm.core.transport.Ends;
import tfm.core.transport.Transport;

/** A generator's or a matcher's part of a model file. */
final class TransportFile {
    private TransportFile() {}

    static void write(Transport transport, SafeTensors content) {
        write("source", transport.ends().source(), content);
        write("target", transport.ends().target(), content);
        write("output", transport.output(), content);
        content.put("source.noise", transport.ends().noise());
        content.put("correlation", transport.correlation());
        content.putAll("flow.", transport.network().parameters().tensors());
    }

    static Transport read(SignalStream stream, Task task, SafeTensors content) {
        Ends ends = new Ends(
                stream.recipe(task).style(),
                read("source", content),
                content.floats("source.noise"),
                read("target", content));
        return new Transport(
                stream,
                task,
                ends,
                content.tensor("correlation"),
                read("output", content),
                Parameters.of(content.tensors("flow.")));
    }

    private static void write(String name, End end, SafeTensors content) {
        content.put(name + ".mean", end.mean());
        content.put(name + ".deviation", end.deviation());
    }

    private static End read(String name, SafeTensors content) {
        return new End(content.floats(name + ".mean"), content.floats(name + ".deviation"));
    }
}
