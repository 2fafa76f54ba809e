package tfm.io;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;

/** One table of six frames, and the ways in which users' programs write it. */
public final class Forms {
    public static final List<String> IDS = List.of("701", "702", "703", "704");
    public static final String BODY = """
      61.5,40.25,12,-3.5
      60.5,,13.75,-2
      58,42.5,15.5,0.25
      55.25,44.5,11.5,1.5
      57.5,41.75,10.25,2.5
      59.75,39.5,9.5,-1.25
      """;
    public static final String CLEAN = "701,702,703,704\n" + BODY;
    public static final ZonedDateTime START = ZonedDateTime.parse("2024-03-13T10:05-07:00");

    private Forms() {}

    /** By name. None needs a flag. */
    public static Map<String, byte[]> all() {
        Map<String, byte[]> forms = new TreeMap<>();
        texts().forEach((name, text) -> forms.put(name, text.getBytes(UTF_8)));
        times().forEach((name, time) -> {
            forms.put("wide, " + name, lead("time", time).getBytes(UTF_8));
            forms.put(
                    "wide without a header, " + name,
                    lead("time", time).replaceFirst(".*\n", "").getBytes(UTF_8));
            forms.put("long, " + name, ("time,sensor,value\n" + String.join("", readings(time))).getBytes(UTF_8));
        });
        String titled = "Geschwindigkeit in München\n" + CLEAN;
        forms.put("UTF-16 with a mark", titled.getBytes(UTF_16));
        forms.put("UTF-16 of Excel", ("\uFEFF" + CLEAN.replace(',', '\t').replace("\n", "\r\n")).getBytes(UTF_16LE));
        forms.put("UTF-16 without a mark", CLEAN.getBytes(UTF_16LE));
        forms.put("Windows-1252", titled.getBytes(Charset.forName("windows-1252")));
        forms.put("gzip", gzip(CLEAN.getBytes(UTF_8)));
        forms.put("npy under gzip", gzip(array("f4.npy")));
        Stream.of("f4.npy", "f2.npy", "f8-big-fortran.npy", "transposed.npy", "plain.mat")
                .forEach(name -> forms.put(name, array(name)));
        Stream.of(
                        "wide-pandas.parquet",
                        "wide-local.parquet",
                        "wide-spark.parquet",
                        "wide-duckdb.parquet",
                        "long-pandas.parquet",
                        "long-duckdb.parquet",
                        "wide-pandas.xlsx",
                        "wide-typed.xlsx",
                        "nested.mat")
                .forEach(name -> forms.put(name, array("../tables/" + name)));
        return forms;
    }

    /** Each way to write the time of a row. */
    public static Map<String, IntFunction<String>> times() {
        Function<String, IntFunction<String>> pattern =
                text -> row -> DateTimeFormatter.ofPattern(text, Locale.US).format(START.plusMinutes(5L * row));
        return new TreeMap<>(Map.of(
                "ISO 8601", pattern.apply("yyyy-MM-dd'T'HH:mm:ssXXX"),
                "a space for the T", pattern.apply("yyyy-MM-dd HH:mm:ss"),
                "month first", pattern.apply("MM/dd/yyyy HH:mm"),
                "day first", pattern.apply("dd.MM.yyyy HH:mm"),
                "twelve hours", pattern.apply("M/d/yy h:mm a"),
                "epoch seconds", row -> Long.toString(1_710_349_500L + 300L * row),
                "epoch milliseconds", row -> Long.toString(1_710_349_500_000L + 300_000L * row)));
    }

    /** Written in Python, through make.py beside it. */
    public static Path path(String array) {
        return Path.of("src/test/resources/arrays", array);
    }

    public static byte[] array(String name) {
        try {
            return Files.readAllBytes(path(name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Map<String, String> texts() {
        Map<String, String> forms = new HashMap<>();
        String marked = CLEAN.replace(",,", ",NA,");
        Stream.of("NA", "n/a", "NaN", "null")
                .forEach(word -> forms.put("missing as " + word, CLEAN.replace(",,", "," + word + ",")));
        forms.put("columns shuffled", CLEAN.replaceAll("(?m)^(.*),(.*),(.*),(.*)$", "$3,$1,$4,$2"));
        forms.put("spaces around cells", CLEAN.replace(",", " , "));
        forms.put("quotes", CLEAN.replaceAll("[^,\n]+", "\"$0\""));
        forms.put("no header", BODY);
        forms.put(
                "ids as floats",
                CLEAN.replaceAll("70\\d", "$0.0").replaceAll("(?m)^(.*),(.*),(.*),(.*)$", "$3,$1,$4,$2"));
        forms.put(
                "R's names for numeric ids",
                lead("\"\"", row -> "\"" + (row + 1) + "\"").replaceAll("70\\d", "X$0"));
        forms.put("R's positions", "V1,V2,V3,V4\n" + BODY);
        forms.put("positions as a header", "0,1,2,3\n" + BODY);
        forms.put("pandas' index", lead("", Integer::toString));
        forms.put("pandas' index and positions", lead("", Integer::toString).replace("701,702,703,704", "0,1,2,3"));
        forms.put("semicolons and decimal commas", CLEAN.replace(',', ';').replace('.', ','));
        forms.put("semicolons", CLEAN.replace(',', ';'));
        forms.put("tabs", CLEAN.replace(',', '\t'));
        forms.put("runs of spaces", marked.replace(",", "   ").replaceAll("(?m)^", " "));
        forms.put("AFNI's 1D", "# 3dROIstats\n" + BODY.replace(",,", ",nan,").replace(',', ' '));
        forms.put("NumPy's commented header", "# " + marked.replaceAll("(?m)^(.*),(.*),(.*),(.*)$", "$3 $1 $4 $2"));
        forms.put("a byte order mark", "\uFEFF" + CLEAN);
        forms.put("CRLF", CLEAN.replace("\n", "\r\n"));
        forms.put("no last line break", CLEAN.strip());
        forms.put("a separator at each end", CLEAN.replace("\n", ",\n"));
        forms.put("a title", "Speeds in March\n\n" + CLEAN);
        forms.put("a spreadsheet's title", "Speeds,,,\n,,,\n" + CLEAN + ",,,\n");
        forms.put("comments", "# speeds, in mph\n" + CLEAN.replace("\n58", "\n# a pause\n58"));
        forms.put("MATLAB's comments", "% speeds, in mph\n%%\n" + CLEAN);
        forms.put("a row of units", CLEAN.replaceFirst("\n", "\nmph,mph,mph,mph\n"));
        forms.put("no-break spaces around cells", CLEAN.replace(",", "\u00a0,"));
        forms.put("AFNI's header", CLEAN.replaceAll("70\\d", "#$0").replace(',', '\t'));
        forms.put(
                "wide, with the time in five columns",
                lead("Year,Month,Day,Hour,Minute", row -> "2024,3,13,10," + 5 * (row + 1)));
        forms.put(
                "wide, with a date, an hour and a minute",
                lead("date,hr,min", row -> "03/13/2024,10," + 5 * (row + 1)));
        forms.put(
                "wide, with a compact date and a clock",
                lead("date,time", row -> "20240313,10:%02d".formatted(5 * (row + 1))));
        forms.put("a column of remarks", CLEAN.replace("\n", ",wet road\n").replaceFirst("wet road", "weather"));
        forms.put("empty rows", CLEAN.replace("\n", "\n\n"));
        forms.put(
                "regions in rows",
                IntStream.range(0, 4)
                        .mapToObj(column -> BODY.lines()
                                .map(line -> line.split(",", -1)[column])
                                .collect(Collectors.joining(",", "", "\n")))
                        .collect(Collectors.joining()));
        forms.putAll(rearranged());
        return forms;
    }

    private static Map<String, String> rearranged() {
        Map<String, String> forms = new HashMap<>();
        IntFunction<String> time = times().get("ISO 8601");
        forms.put("the time last", lead("time", time).replaceAll("(?m)^([^,\n]*),(.*)$", "$2,$1"));
        List<String> lines = new ArrayList<>(lead("time", time).lines().toList());
        Collections.reverse(lines.subList(1, lines.size()));
        forms.put("newest first", String.join("\n", lines));
        List<String> readings = new ArrayList<>(readings(time));
        forms.put("long without a header", String.join("", readings));
        Collections.shuffle(readings, new Random(1));
        forms.put(
                "long and shuffled",
                ("ts,detector,speed\n" + String.join("", readings)).replaceAll("(?m)^(.*),(.*),(.*)$", "$2;$3;$1"));
        return forms;
    }

    /** The clean table with a column in front. */
    private static String lead(String name, IntFunction<String> cell) {
        List<String> lines = CLEAN.lines().toList();
        return IntStream.range(0, lines.size())
                .mapToObj(line -> (line == 0 ? name : cell.apply(line - 1)) + "," + lines.get(line) + "\n")
                .collect(Collectors.joining());
    }

    private static List<String> readings(IntFunction<String> time) {
        List<String> rows = BODY.lines().toList();
        return IntStream.range(0, 24)
                .mapToObj(i -> time.apply(i / 4) + "," + IDS.get(i % 4) + ","
                        + rows.get(i / 4).split(",", -1)[i % 4] + "\n")
                .filter(line -> !line.endsWith(",\n"))
                .toList();
    }

    private static byte[] gzip(byte[] bytes) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return packed.toByteArray();
    }
}
