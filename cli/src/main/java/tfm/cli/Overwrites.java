package tfm.cli;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine;
import tfm.io.file.OutputFile;

/** Refuses a command line whose output would replace one of its inputs, or another output. */
final class Overwrites {
    private static final List<String> OUTPUTS =
            List.of("--out", "--members-out", "--quantiles-out", "--answers-out", "--report");

    private Overwrites() {}

    /** A fit may replace the model that it goes on from. */
    static void check(CommandLine.ParseResult command) {
        List<Path> inputs = command.matchedArgs().stream()
                .filter(argument -> !(argument instanceof CommandLine.Model.OptionSpec option
                        && (OUTPUTS.contains(option.longestName())
                                || option.longestName().equals("--from"))))
                .flatMap(argument -> argument.typedValues().stream())
                .flatMap(value -> value instanceof List<?> several ? several.stream() : Stream.of(value))
                .filter(Path.class::isInstance)
                .map(Path.class::cast)
                .toList();
        Map<Path, String> written = new HashMap<>();
        for (String name : OUTPUTS) {
            Object output =
                    command.hasMatchedOption(name) ? command.matchedOption(name).getValue() : null;
            if (output instanceof Path file && inputs.stream().anyMatch(input -> OutputFile.replaces(file, input))) {
                throw new CommandLine.ParameterException(
                        command.commandSpec().commandLine(), name + " is " + file + ", which the command also reads");
            }
            String other = output instanceof Path file
                    ? written.put(file.toAbsolutePath().normalize(), name)
                    : null;
            if (other != null) {
                throw new CommandLine.ParameterException(
                        command.commandSpec().commandLine(), other + " and " + name + " are both " + output);
            }
        }
    }
}
