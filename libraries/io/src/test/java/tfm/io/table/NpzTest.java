package tfm.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NpzTest {
    @Test
    void readingLeavesNoCopyBehind(@TempDir Path folder) throws IOException {
        byte[] header = "{'descr': '|u1', 'fortran_order': False, 'shape': (1, 7919), }\n".getBytes(UTF_8);
        Path archive = folder.resolve("a.npz");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(archive))) {
            zip.putNextEntry(new ZipEntry("x.npy"));
            zip.write(new byte[] {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, (byte) header.length, 0});
            zip.write(header);
            zip.write(new byte[7919]);
        }

        Npz.read(Location.of(archive));

        assertThat(new java.io.File(System.getProperty("java.io.tmpdir"))
                        .listFiles((parent, name) -> name.startsWith("tfm-")))
                .noneMatch(file -> file.length() == 10 + header.length + 7919);
    }
}
