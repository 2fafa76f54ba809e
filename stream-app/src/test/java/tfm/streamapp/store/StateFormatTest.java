package tfm.streamapp.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import tfm.avro.PendingForecast;
import tfm.catalog.client.Store;

/** The bytes are the fixtures of the store's first two versions: slot 7, the layout "L", the model "M", and one value. */
class StateFormatTest {
    private static final String HEAD = "0000000000000007" + "014c" + "014d";
    private static final String ONE = "3f800000";
    private static final String TWO = "40000000";

    @Test
    void versionOneHasMembers() {
        PendingForecast stored = decode("01" + HEAD + "00000001" + ONE + TWO + TWO);
        assertThat(stored.getSlot() + stored.getLayout() + stored.getModel() + stored.getKnots())
                .isEqualTo("7LMfalse");
        assertThat(stored.getPoint()).containsExactly(1f);
        assertThat(stored.getRows()).containsExactly(2f, 2f);
    }

    @Test
    void versionTwoMayHaveNineKnots() {
        String value = HEAD + "ffffffff" + ONE + ONE.repeat(8) + TWO;
        PendingForecast stored = decode("02" + value);
        assertThat(stored.getKnots()).isTrue();
        assertThat(stored.getRows()).containsExactly(1f, 1f, 1f, 1f, 1f, 1f, 1f, 1f, 2f);
    }

    @Test
    void aLaterVersionIsNamed() {
        assertThatThrownBy(() -> decode("04" + HEAD))
                .hasMessageContaining("has format version 4, but this release reads version 3");
    }

    private static PendingForecast decode(String hex) {
        return StateFormat.decode(Store.OUTLOOKS, HexFormat.of().parseHex(hex), PendingForecast.class);
    }
}
