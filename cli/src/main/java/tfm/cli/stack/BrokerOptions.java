package tfm.cli.stack;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import picocli.CommandLine.Option;
import tfm.cli.terminal.CommandFailure;
import tfm.core.InputException;

/** Where the local broker keeps its data and listens. */
final class BrokerOptions {
    @Option(
            names = "--data-dir",
            paramLabel = "D",
            defaultValue = "${env:TFM_DATA_DIR:-tfm-data}",
            description = "Where all data is kept (TFM_DATA_DIR). Default: tfm-data.")
    private Path dataDir;

    @Option(
            names = "--kafka-port",
            paramLabel = "P",
            defaultValue = "9092",
            description = "The broker's port on 127.0.0.1. Default: 9092.")
    private int port;

    Path dataDir() {
        return dataDir.toAbsolutePath();
    }

    int port() {
        return port;
    }

    String bootstrap() {
        return Ports.LOOPBACK + ":" + port;
    }

    /** Checks the port, and holds the folder against other brokers until the result is closed. */
    FileChannel claim() {
        Ports.checkFree(port, "--kafka-port");
        if (dataDir().toString().contains(",")) {
            throw new InputException(
                    dataDir() + ": Kafka cannot use a folder with a comma in its path; choose another with --data-dir");
        }
        try {
            FileChannel lock = FileChannel.open(
                    Files.createDirectories(dataDir).resolve("lock"),
                    StandardOpenOption.CREATE,
                    StandardOpenOption.WRITE);
            if (lock.tryLock() == null) {
                lock.close();
                throw new CommandFailure("another process is using the data folder " + dataDir()
                        + "; stop it, or choose another with --data-dir");
            }
            return lock;
        } catch (IOException e) {
            throw new InputException(dataDir + ": cannot be used as the data folder: " + e, e);
        }
    }
}
