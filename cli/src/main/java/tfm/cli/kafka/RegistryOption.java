package tfm.cli.kafka;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option of every command that reads or writes records. */
public final class RegistryOption {
    @Option(
            names = "--registry",
            paramLabel = "URL",
            description =
                    "A Confluent-compatible schema registry, with USER:PASSWORD@ if it needs them (TFM_REGISTRY).")
    private @Nullable String url;

    /** The variable is read here, since picocli would interpolate a dollar sign in its password. */
    public @Nullable String url() {
        return url != null ? url : System.getenv("TFM_REGISTRY");
    }
}
