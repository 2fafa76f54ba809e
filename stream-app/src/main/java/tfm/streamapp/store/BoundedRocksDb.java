package tfm.streamapp.store;

import java.util.Map;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.WriteBufferManager;
import tfm.catalog.client.Store;

/** Gives all stores one cache and one write budget, so memory off the heap does not grow with the partitions. */
public final class BoundedRocksDb implements RocksDBConfigSetter {
    static {
        RocksDB.loadLibrary();
    }

    private static final Cache CACHE = new LRUCache(40L << 20);
    private static final WriteBufferManager WRITE_BUFFERS = new WriteBufferManager(24L << 20, CACHE);

    /** For a database of our own. */
    public static Options options() {
        Options options = new Options().setCreateIfMissing(true).setTableFormatConfig(new BlockBasedTableConfig());
        new BoundedRocksDb().setConfig("", options, Map.of());
        return options;
    }

    @Override
    public void setConfig(String store, Options options, Map<String, Object> configs) {
        BlockBasedTableConfig table = (BlockBasedTableConfig) options.tableFormatConfig();
        options.setTableFormatConfig(table.setBlockCache(CACHE).setCacheIndexAndFilterBlocks(true));
        options.setWriteBufferManager(WRITE_BUFFERS);
        // With the default of 16 MB, a store of small values would take days to reach its share, which looks like a
        // leak.
        options.setWriteBufferSize(store.equals(Store.OUTLOOKS.label()) ? 4L << 20 : 1L << 20);
    }

    @Override
    public void close(String store, Options options) {
        // The cache and the write budget outlive each store.
    }
}
