package tfm.streamapp.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import tfm.catalog.client.Store;
import tfm.streamapp.store.Versioned;

/** The bytes are the fixtures of the store's versions, written out from the manual: slot 7, the layout "L", the model "M", and one value. */
class PendingForecastTest {
    private static final String HEAD = "0000000000000007" + "014c" + "014d";
    private static final String ONE = "3f800000";
    private static final String TWO = "40000000";

    @Test
    void versionOneHasMembers() {
        PendingForecast stored = decode("01" + HEAD + "00000001" + ONE + TWO + TWO);
        assertThat(stored.slot() + stored.layout() + stored.model() + stored.hasKnots())
                .isEqualTo("7LMfalse");
        assertThat(stored.point()).containsExactly(1);
        assertThat(stored.rows()).isDeepEqualTo(new float[][] {{2}, {2}});
    }

    @Test
    void versionTwoMayHaveNineKnots() {
        String value = HEAD + "ffffffff" + ONE + ONE.repeat(8) + TWO;
        PendingForecast stored = decode("02" + value);
        assertThat(stored.hasKnots()).isTrue();
        assertThat(stored.rows()).isDeepEqualTo(new float[][] {{1}, {1}, {1}, {1}, {1}, {1}, {1}, {1}, {2}});
        assertThat(stored.encode()).asHexString().isEqualToIgnoringCase(value);
    }

    @Test
    void aLaterVersionIsNamed() {
        assertThatThrownBy(() -> decode("03" + HEAD))
                .hasMessageContaining("has format version 3, but this release reads version 2");
    }

    private static PendingForecast decode(String hex) {
        return PendingForecast.decode(
                Versioned.opened(Store.OUTLOOKS, HexFormat.of().parseHex(hex)));
    }
}
