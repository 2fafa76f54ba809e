package tfm.streamapp.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.internals.InMemoryKeyValueStore;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tfm.avro.Flush;
import tfm.catalog.client.Store;
import tfm.catalog.client.StoreKeys;

class TypedStoreTest {
    private final List<Bytes> scans = new ArrayList<>();
    private final TypedStore<Flush> store =
            new TypedStore<>(Store.FRAMES, Flush.class, new InMemoryKeyValueStore("frames") {
                @Override
                public KeyValueIterator<Bytes, byte[]> range(Bytes from, Bytes to) {
                    scans.add(from);
                    return super.range(from, to);
                }
            });

    @ParameterizedTest
    @CsvSource({"2, 0", "1000000, 1"})
    void onlyALongRangeIsDeletedByAScan(long last, int expectedScans) {
        LongStream.of(-1, 0, last, last + 1).forEach(number -> store.put(StoreKeys.of("a", number), new Flush("s")));

        store.deleteAll("a", 0, last);

        assertThat(LongStream.of(-1, 0, last, last + 1)
                        .filter(number -> store.get(StoreKeys.of("a", number)).isPresent()))
                .containsExactly(-1L, last + 1);
        assertThat(scans).hasSize(expectedScans);
    }
}
