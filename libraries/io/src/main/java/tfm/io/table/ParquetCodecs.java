package tfm.io.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.CodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import tfm.core.InputException;

/** Parquet's own codecs, and the JDK's gzip in place of Hadoop's, which is not on the class path. */
@SuppressWarnings("deprecation") // The factory's own methods return the deprecated type.
final class ParquetCodecs extends CodecFactory {
    ParquetCodecs() {
        super(new PlainParquetConfiguration(), 0);
    }

    @Override
    protected BytesDecompressor createDecompressor(CompressionCodecName codec) {
        return switch (codec) {
            case UNCOMPRESSED, SNAPPY, ZSTD, LZ4_RAW -> super.createDecompressor(codec);
            case GZIP -> new Gzip();
            default ->
                throw new InputException("the Parquet file is compressed with " + codec
                        + "; write it with snappy, zstd, gzip or lz4_raw");
        };
    }

    private static final class Gzip extends BytesDecompressor {
        @Override
        public BytesInput decompress(BytesInput page, int size) throws IOException {
            try (InputStream in = new GZIPInputStream(page.toInputStream())) {
                return BytesInput.from(in.readNBytes(size));
            }
        }

        @Override
        public void decompress(ByteBuffer page, int packedSize, ByteBuffer out, int size) throws IOException {
            out.put(decompress(BytesInput.from(page), size).toByteArray());
        }

        @Override
        public void release() {}
    }
}
