package tfm.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tfm.core.InputException;

class ExpansionTest {
    private static final int MEGABYTES = 1100;

    @TempDir
    Path folder;

    @Test
    void aGzipOfTooManyZerosIsRefused() throws IOException {
        ByteArrayOutputStream member = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(member)) {
            out.write("0,0\n".repeat(1 << 18).getBytes(UTF_8));
        }
        Path file = folder.resolve("zeros.csv.gz");
        try (OutputStream out = Files.newOutputStream(file)) {
            for (int i = 0; i < MEGABYTES; i++) {
                member.writeTo(out);
            }
        }

        assertThatThrownBy(() -> Tables.open(file, Format.NONE, 0))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("limit of 1 GiB");
    }

    @Test
    void anArrayUnderAGzipWithAWrongChecksumIsRefused() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(Npy.header(List.of(100, 4)));
            out.write(new byte[100 * 4 * Float.BYTES]);
        }
        byte[] bytes = packed.toByteArray();
        // The trailer is the checksum and the length, of four bytes each.
        bytes[bytes.length - 8] ^= 1;
        Path file = Files.write(folder.resolve("damaged.npy.gz"), bytes);

        assertThatThrownBy(() -> Tables.open(file, Format.NONE, 0))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("the archive is damaged");
    }

    @Test
    void anNpzOfTooManyZerosIsRefused() throws IOException {
        Path file = folder.resolve("zeros.npz");
        try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(file))) {
            out.setLevel(Deflater.BEST_SPEED);
            out.putNextEntry(new ZipEntry("zeros.npy"));
            out.write(Npy.header(List.of(MEGABYTES << 10, 256)));
            byte[] zeros = new byte[1 << 20];
            for (int i = 0; i < MEGABYTES; i++) {
                out.write(zeros);
            }
        }

        assertThatThrownBy(() -> Tables.open(file, Format.NONE, 0))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("limit of 1 GiB");
    }
}
