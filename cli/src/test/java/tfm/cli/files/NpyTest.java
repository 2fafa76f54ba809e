package tfm.cli.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HexFormat;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tfm.core.InputException;

class NpyTest {
    /** The bytes are NumPy's own, for the values 1, 2, 3 and 100. */
    @ParameterizedTest
    @CsvSource({
        "<f4, 0000803f00000040000040400000c842",
        ">f4, 3f800000400000004040000042c80000",
        "<f2, 003c004000424056",
        "<i2, 0100020003006400",
        ">u2, 0001000200030064",
        "|u1, 01020364",
        "<i4, 01000000020000000300000064000000"
    })
    void readsEachTypeInBothOrders(String type, String values) {
        assertThat(Npy.read(file(type, "False", "(2, 2)", values))).isDeepEqualTo(new double[][] {{1, 2}, {3, 100}});
        assertThat(Npy.read(file(type, "True", "(2, 2)", values))).isDeepEqualTo(new double[][] {{1, 3}, {2, 100}});
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "|O; (2, 2); pickled",
                "<f8; (4000000000, 4000000000); but 4 follow",
                "|u1; (1, 2, 2); two axes",
                "<f4; (0, 3); empty"
            })
    void refusesWhatIsNoTableOfNumbers(String type, String shape, String message) {
        assertThatThrownBy(() -> Npy.read(file(type, "False", shape, "01020304")))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    private static byte[] file(String type, String fortran, String shape, String values) {
        byte[] header = "{'descr': '%s', 'fortran_order': %s, 'shape': %s, }\n"
                .formatted(type, fortran, shape)
                .getBytes(UTF_8);
        HexFormat hex = HexFormat.of();
        return hex.parseHex(
                "934e554d50590100" + hex.toHexDigits((byte) header.length) + "00" + hex.formatHex(header) + values);
    }
}
