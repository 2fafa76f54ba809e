package tfm.io.file;

import blue.strategic.parquet.ParquetWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.TemporalAccessor;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Types;
import tfm.core.InputException;
import tfm.core.domain.Layout;

/** Writes rows as Parquet. The first row gives each column its type, and times are instants. */
final class ParquetOutput {
    private final ParquetWriter<List<?>> writer;

    /** Columns without a header are named by their positions. */
    ParquetOutput(Path file, List<String> header, List<?> first) throws IOException {
        List<String> names = header.isEmpty() ? Layout.numbered(first.size()).elements() : header;
        if (Set.copyOf(names).size() < names.size()) {
            throw new InputException(
                    "an element is named like one of the columns before the values, which Parquet does not allow; write CSV or .npy");
        }
        Types.MessageTypeBuilder schema = Types.buildMessage();
        for (int column = 0; column < names.size(); column++) {
            Object cell = first.get(column);
            (cell instanceof TemporalAccessor
                            ? schema.required(PrimitiveTypeName.INT64)
                                    .as(LogicalTypeAnnotation.timestampType(
                                            true, LogicalTypeAnnotation.TimeUnit.MILLIS))
                            : cell instanceof String
                                    ? schema.required(PrimitiveTypeName.BINARY).as(LogicalTypeAnnotation.stringType())
                                    : schema.required(
                                            cell instanceof Float
                                                    ? PrimitiveTypeName.FLOAT
                                                    : cell instanceof Double
                                                            ? PrimitiveTypeName.DOUBLE
                                                            : cell instanceof Long
                                                                    ? PrimitiveTypeName.INT64
                                                                    : PrimitiveTypeName.INT32))
                    .named(names.get(column));
        }
        writer = ParquetWriter.writeFile(
                schema.named("frames"),
                file.toFile(),
                (row, out) -> IntStream.range(0, row.size())
                        .forEach(column -> out.write(
                                names.get(column),
                                row.get(column) instanceof TemporalAccessor time
                                        ? (Object) Instant.from(time).toEpochMilli()
                                        : row.get(column))));
    }

    void write(List<?> row) throws IOException {
        writer.write(row);
    }

    void finish() throws IOException {
        writer.close();
    }
}
