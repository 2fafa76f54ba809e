package tfm.streamapp.topology;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import tfm.streamapp.Drivers;
import tfm.wire.output.OutputFormat;

/** Gives each test a topology of its own, with Avro output and small limits. */
abstract class OnARig {
    Rig rig;

    @BeforeEach
    void openRig(@TempDir Path state) {
        rig = new Rig(state, OutputFormat.AVRO, Drivers.limits(100, 10, 10, Map.of()));
    }

    @AfterEach
    void closeRig() {
        rig.close();
    }
}
