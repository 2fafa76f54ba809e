package tfm.io.table;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.temporal.JulianFields;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnReadStore;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import tfm.core.InputException;

/**
 * The names and the rows of a Parquet file.
 *
 * @param columns with pandas' index in front, where it stands in a CSV file
 */
record ParquetLines(Path file, List<PrimitiveType> columns) implements Lines {
    static ParquetLines of(Path file) throws IOException {
        FileMetaData about;
        try (ParquetFileReader reader = open(file)) {
            about = reader.getFileMetaData();
        }
        JsonNode pandas =
                new ObjectMapper().readTree(about.getKeyValueMetaData().getOrDefault("pandas", "{}"));
        if (pandas.path("columns").findValuesAsText("numpy_type").stream()
                .anyMatch(type -> type.startsWith("period["))) {
            throw new InputException(
                    "a column holds pandas' periods, which Parquet keeps as bare numbers; turn them into dates with to_timestamp()");
        }
        List<String> index =
                pandas.path("index_columns").valueStream().map(JsonNode::asText).toList();
        List<PrimitiveType> columns = new ArrayList<>();
        for (Type field : about.getSchema().getFields()) {
            if (!field.isPrimitive() || field.isRepetition(Type.Repetition.REPEATED)) {
                throw new InputException("the column " + Cells.shown(field.getName())
                        + " holds lists or records; give each value a column or a row of its own");
            }
            columns.add(field.asPrimitiveType());
        }
        columns.sort(Comparator.comparing(column -> !index.contains(column.getName())));
        return new ParquetLines(file, columns);
    }

    @Override
    public void scan(Predicate<Splitter.Line> visitor) throws IOException {
        long number = 0;
        List<String> names = columns.stream()
                .map(column -> column.getName().matches("__index_level_\\d+__") ? "" : Cells.stripped(column.getName()))
                .toList();
        boolean goesOn = visitor.test(new Splitter.Line(number, names));
        try (ParquetFileReader reader = open(file)) {
            FileMetaData about = reader.getFileMetaData();
            MessageType schema = about.getSchema();
            for (PageReadStore pages; goesOn && (pages = reader.readNextRowGroup()) != null; ) {
                ColumnReadStore store = new ColumnReadStoreImpl(
                        pages, new DummyRecordConverter(schema).getRootConverter(), schema, about.getCreatedBy());
                List<ColumnReader> cells = columns.stream()
                        .map(column ->
                                store.getColumnReader(schema.getColumnDescription(new String[] {column.getName()})))
                        .toList();
                for (long row = 0; goesOn && row < pages.getRowCount(); row++) {
                    goesOn = visitor.test(new Splitter.Line(
                            ++number, cells.stream().map(ParquetLines::next).toList()));
                }
            }
        }
    }

    @Override
    public String describe() {
        return "Parquet";
    }

    @Override
    public boolean hasNames() {
        return true;
    }

    private static ParquetFileReader open(Path file) throws IOException {
        return ParquetFileReader.open(
                new LocalInputFile(file),
                ParquetReadOptions.builder(new PlainParquetConfiguration())
                        .withCodecFactory(new ParquetCodecs())
                        .build());
    }

    private static String next(ColumnReader column) {
        boolean present =
                column.getCurrentDefinitionLevel() == column.getDescriptor().getMaxDefinitionLevel();
        String text = present ? text(column) : "";
        column.consume();
        return text;
    }

    /** The library writes out dates, times, decimals and unsigned numbers by their column's type. */
    private static String text(ColumnReader column) {
        PrimitiveType type = column.getDescriptor().getPrimitiveType();
        return switch (type.getPrimitiveTypeName()) {
            case BOOLEAN -> Boolean.toString(column.getBoolean());
            case INT32 -> type.stringifier().stringify(column.getInteger());
            case INT64 -> type.stringifier().stringify(column.getLong());
            case FLOAT -> plain(Float.toString(column.getFloat()));
            case DOUBLE -> plain(Double.toString(column.getDouble()));
            case INT96 -> sparkTime(column.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN));
            case BINARY, FIXED_LEN_BYTE_ARRAY ->
                Cells.stripped(
                        type.getLogicalTypeAnnotation() == null
                                ? column.getBinary().toStringUsingUTF8()
                                : type.stringifier().stringify(column.getBinary()));
        };
    }

    /** A long id or an epoch time may be stored as a float. */
    private static String plain(String number) {
        return number.contains("E") ? new BigDecimal(number).toPlainString() : number;
    }

    /** Spark's timestamps are the day's nanoseconds and the Julian day, in UTC. */
    private static String sparkTime(ByteBuffer bytes) {
        return LocalTime.ofNanoOfDay(bytes.getLong())
                        .atDate(LocalDate.EPOCH.with(JulianFields.JULIAN_DAY, bytes.getInt()))
                + "Z";
    }
}
