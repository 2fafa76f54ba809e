package tfm.io.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import tfm.core.InputException;

/** Refuses compressed data that expands beyond any real table, before it fills the disk or takes hours to parse. */
final class Expansion {
    private static final long ALWAYS_ALLOWED = 1L << 30;
    private static final int MOST_RATIO = 100;

    /** No deflated data expands by more. */
    static final int DEFLATE_RATIO = 1032;

    private static final int BUFFER = 1 << 16;

    private Expansion() {}

    static void check(long compressed, long expanded) {
        if (expanded > Math.max(ALWAYS_ALLOWED, MOST_RATIO * compressed)) {
            throw new InputException("the file expands past the limit of 1 GiB and " + MOST_RATIO
                    + " times its size; if it is a real table, unpack it first");
        }
    }

    /** Inflates a file that could pass the limit without keeping any of it, and stops as soon as it does. */
    static void checkGzip(Path file) throws IOException {
        if (Files.size(file) * DEFLATE_RATIO <= ALWAYS_ALLOWED) {
            return;
        }
        try (FileChannel channel = FileChannel.open(file);
                InputStream in = new GZIPInputStream(Channels.newInputStream(channel), BUFFER)) {
            byte[] buffer = new byte[BUFFER];
            long expanded = 0;
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                expanded += count;
                check(channel.position(), expanded);
            }
        }
    }
}
