package tfm.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.KafkaException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import tfm.cli.kafka.DefineCommand;
import tfm.cli.kafka.DeleteCommand;
import tfm.cli.kafka.ExportCommand;
import tfm.cli.kafka.ForgetCommand;
import tfm.cli.kafka.ModelsCommand;
import tfm.cli.kafka.PinCommand;
import tfm.cli.kafka.PublishCommand;
import tfm.cli.kafka.RefitCommand;
import tfm.cli.kafka.ReplayCommand;
import tfm.cli.kafka.SampleCommand;
import tfm.cli.kafka.StatusCommand;
import tfm.cli.kafka.TailCommand;
import tfm.cli.kafka.TopicsCommand;
import tfm.cli.kafka.UnpinCommand;
import tfm.cli.offline.BacktestCommand;
import tfm.cli.offline.BasisCommand;
import tfm.cli.offline.CompareCommand;
import tfm.cli.offline.FillCommand;
import tfm.cli.offline.FitCommand;
import tfm.cli.offline.ForecastCommand;
import tfm.cli.offline.GenerateCommand;
import tfm.cli.offline.InitCommand;
import tfm.cli.offline.MatchCommand;
import tfm.cli.offline.ProjectCommand;
import tfm.cli.offline.ReproduceCommand;
import tfm.cli.stack.BrokerCommand;
import tfm.cli.stack.DemoCommand;
import tfm.cli.stack.ServeCommand;
import tfm.cli.stack.SimulateCommand;
import tfm.cli.stack.TrainerCommand;
import tfm.cli.stack.UpCommand;
import tfm.cli.terminal.CommandFailure;
import tfm.cli.terminal.Terminal;
import tfm.core.InputException;
import tfm.core.definition.Durations;
import tfm.learning.FitException;

/** Parses the command line, runs a command, and turns its failure into one line and an exit code. */
@Command(
        name = "tfm",
        description = "Forecasts, samples and matches of signals on a network, through Kafka or on files.",
        mixinStandardHelpOptions = true,
        versionProvider = Tfm.Version.class,
        synopsisSubcommandLabel = "COMMAND",
        footer = {"", "Start with 'tfm demo'. 'tfm COMMAND --help' has an example for each command."})
public final class Tfm {
    private static final int FAILED = 1;
    private static final int WRONG_INPUT = 2;

    private static final List<Class<?>> COMMANDS = List.of(
            DemoCommand.class,
            UpCommand.class,
            BrokerCommand.class,
            ServeCommand.class,
            TrainerCommand.class,
            SimulateCommand.class,
            DefineCommand.class,
            DeleteCommand.class,
            StatusCommand.class,
            TopicsCommand.class,
            ReplayCommand.class,
            TailCommand.class,
            RefitCommand.class,
            SampleCommand.class,
            ModelsCommand.class,
            PinCommand.class,
            UnpinCommand.class,
            ForgetCommand.class,
            PublishCommand.class,
            ExportCommand.class,
            InitCommand.class,
            BasisCommand.class,
            ProjectCommand.class,
            FitCommand.class,
            ForecastCommand.class,
            BacktestCommand.class,
            FillCommand.class,
            GenerateCommand.class,
            MatchCommand.class,
            CompareCommand.class,
            ReproduceCommand.class,
            CommandLine.HelpCommand.class);

    private Tfm() {}

    /** The version in the jar's manifest. */
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"tfm " + Tfm.class.getPackage().getImplementationVersion()};
        }
    }

    public static void main(String[] arguments) {
        System.setProperty(
                "org.slf4j.simpleLogger.defaultLogLevel", List.of(arguments).contains("--verbose") ? "info" : "off");
        PrintWriter out = new PrintWriter(
                new BufferedWriter(new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8)));
        System.exit(run(out, new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true), arguments));
    }

    /** Returns the exit code. */
    public static int run(PrintWriter out, PrintWriter err, String... arguments) {
        boolean verbose = List.of(arguments).contains("--verbose");
        String[] ordered = arguments.length == 0 ? new String[] {"--help"} : commandFirst(arguments);
        CommandLine line = parser(ordered[0])
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .registerConverter(Duration.class, Tfm::duration)
                .setExecutionStrategy(parsed -> {
                    parsed.subcommands().forEach(Overwrites::check);
                    return new CommandLine.RunLast().execute(parsed);
                })
                .setParameterExceptionHandler((wrong, all) -> misuse(err, wrong))
                .setExecutionExceptionHandler((failure, command, parsed) -> fail(err, failure, verbose));
        try {
            return line.execute(ordered);
        } catch (OutOfMemoryError | LinkageError e) {
            return fail(err, e, verbose);
        } finally {
            out.flush();
        }
    }

    /** Reading a command's options takes time, so one that is named is read alone. */
    private static CommandLine parser(String first) {
        CommandLine line = new CommandLine(new Tfm());
        List<Class<?>> named = COMMANDS.stream()
                .filter(type -> type != CommandLine.HelpCommand.class
                        && type.getAnnotation(Command.class).name().equals(first))
                .toList();
        (named.isEmpty() ? COMMANDS : named).forEach(line::addSubcommand);
        return line;
    }

    /** Lets {@code --json} and {@code --verbose} stand before the command too. */
    private static String[] commandFirst(String[] arguments) {
        List<String> all = new ArrayList<>(List.of(arguments));
        int leading = (int)
                all.stream().takeWhile(List.of("--json", "--verbose")::contains).count();
        if (leading < all.size()) {
            all.add(0, all.remove(leading));
        }
        return all.toArray(String[]::new);
    }

    private static Duration duration(String text) {
        try {
            return Durations.parse(text);
        } catch (InputException e) {
            throw new CommandLine.TypeConversionException(e.getMessage());
        }
    }

    private static int misuse(PrintWriter err, CommandLine.ParameterException wrong) {
        String command = wrong.getCommandLine().getCommandSpec().qualifiedName();
        err.println("tfm: " + Terminal.oneLine(String.valueOf(wrong.getMessage())) + "; see '" + command + " --help'");
        return WRONG_INPUT;
    }

    private static int fail(PrintWriter err, Throwable failure, boolean verbose) {
        boolean expected = failure instanceof InputException
                || failure instanceof CommandFailure
                || failure instanceof FitException
                || failure instanceof KafkaException;
        err.println("tfm: "
                + Terminal.oneLine(
                        expected
                                ? String.valueOf(failure.getMessage())
                                : failure instanceof OutOfMemoryError
                                        ? "out of memory; TFM_OPTS=-Xmx8g gives Java more"
                                        : failure + "; --verbose shows where"));
        if (verbose) {
            failure.printStackTrace(err);
        }
        return failure instanceof InputException ? WRONG_INPUT : FAILED;
    }
}
