package tfm.streamapp;

import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.Env;
import org.rocksdb.Options;
import org.rocksdb.RocksMemEnv;
import tfm.catalog.client.Topic;
import tfm.streamapp.stage.Limits;

/** The settings of the topology's test drivers. */
public final class Drivers {
    private Drivers() {}

    public static Properties config(Path state) {
        Properties config = new Properties();
        config.setProperty(StreamsConfig.STATE_DIR_CONFIG, state.toString());
        config.setProperty(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
        config.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, InMemory.class);
        return config;
    }

    /** A driver flushes every store after every record, which on a disk takes most of a test's time. */
    public static final class InMemory implements RocksDBConfigSetter {
        /** They must outlive their databases, so none is closed. */
        private static final List<Env> DISKS = new CopyOnWriteArrayList<>();

        @Override
        public void setConfig(String store, Options options, Map<String, Object> configs) {
            Env disk = new RocksMemEnv(Env.getDefault());
            DISKS.add(disk);
            options.setEnv(disk);
        }

        @Override
        public void close(String store, Options options) {}
    }

    /** With changelogs as the product creates them, and without a queue for frames. */
    public static Limits limits(int values, int series, int samples, Map<Topic, Integer> valueBytes) {
        return new Limits(
                values, series, samples, valueBytes, Topic.MAX_RECORD_BYTES, ChronoUnit.FOREVER.getDuration());
    }
}
