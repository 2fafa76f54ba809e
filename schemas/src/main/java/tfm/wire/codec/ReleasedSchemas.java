package tfm.wire.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import org.apache.avro.Schema;

/** Every schema that a release has written with, so that its records stay readable. A line of the file is never changed. */
final class ReleasedSchemas {
    private ReleasedSchemas() {}

    static List<Schema> all() {
        try (InputStream file =
                Objects.requireNonNull(ReleasedSchemas.class.getResourceAsStream("/tfm/wire/released.jsonl"))) {
            return new String(file.readAllBytes(), UTF_8)
                    .lines()
                    .map(line -> new Schema.Parser().parse(line))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
