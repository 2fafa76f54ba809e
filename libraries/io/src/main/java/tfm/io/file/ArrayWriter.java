package tfm.io.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;
import tfm.io.table.Cells;
import tfm.io.table.Npy;
import tfm.wire.codec.Floats;

/** Writes an array a row at a time: as {@code .npy}, {@code .csv} or {@code .parquet} by the file's extension, or as CSV to a writer. */
public final class ArrayWriter implements AutoCloseable {
    private final @Nullable OutputFile file;
    private final @Nullable CsvWriter csv;

    /** Null unless the file is Parquet. */
    private final @Nullable List<String> parquetHeader;

    private @Nullable ParquetOutput parquet;

    private ArrayWriter(@Nullable OutputFile file, @Nullable Writer text, List<String> header, boolean isParquet) {
        this.file = file;
        parquetHeader = isParquet ? header : null;
        csv = text == null
                ? null
                : CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(text);
        if (csv != null && !header.isEmpty()) {
            csv.writeRecord(header.stream().map(ArrayWriter::asText).toList());
        }
    }

    /**
     * The shape is that of the {@code .npy} form. The CSV form has a header, unless it is empty. With neither a path
     * nor a writer, the rows go nowhere.
     */
    public static ArrayWriter open(
            @Nullable Path path, @Nullable Writer otherwise, List<Integer> shape, List<String> header)
            throws IOException {
        if (path == null) {
            return new ArrayWriter(null, otherwise, header, false);
        }
        String name = path.toString().toLowerCase(Locale.ROOT);
        if (!name.matches("(?s).*\\.(npy|csv|parquet)")) {
            throw new InputException(path + ": the name of an output file ends in .npy, .csv or .parquet");
        }
        OutputFile file = new OutputFile(path);
        if (name.endsWith(".csv")) {
            return new ArrayWriter(file, new OutputStreamWriter(file.stream(), UTF_8), header, false);
        } else if (name.endsWith(".parquet")) {
            return new ArrayWriter(file, null, header, true);
        }
        file.stream().write(Npy.header(shape));
        return new ArrayWriter(file, null, header, false);
    }

    /** The labels lead the row in CSV and Parquet. In {@code .npy} the position says the same. */
    public void row(List<?> labels, float[] values) throws IOException {
        if (csv != null) {
            csv.writeRecord(Stream.concat(
                            labels.stream()
                                    .map(label -> label instanceof OffsetDateTime time
                                            ? time.format(DateTimeFormatter.ISO_OFFSET_DATE_TIME)
                                            : label.toString()),
                            Floats.list(values).stream().map(Object::toString))
                    .toList());
        } else if (file != null && parquetHeader != null) {
            List<?> row =
                    Stream.concat(labels.stream(), Floats.list(values).stream()).toList();
            parquet = parquet == null ? new ParquetOutput(file.draft(), parquetHeader, row) : parquet;
            parquet.write(row);
        } else if (file != null) {
            byte[] bytes = new byte[Float.BYTES * values.length];
            ByteBuffer.wrap(bytes)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .asFloatBuffer()
                    .put(values);
            file.stream().write(bytes);
        }
    }

    public void commit() throws IOException {
        if (csv != null) {
            csv.flush();
        } else if (parquet != null) {
            parquet.finish();
        }
        if (file != null) {
            file.commit();
        }
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
    }

    /** A spreadsheet would run an id such as =1+1. An apostrophe in front keeps it text. */
    private static String asText(String id) {
        return id.matches("(?s)[=+\\-@\\t\\r].*") && !Cells.isNumber(id) ? "'" + id : id;
    }
}
