package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A stage of the Dockerfile without Docker: the files that it copies, in a folder that stands for its root. */
final class Image {
    final Map<String, String> variables = new HashMap<>();
    final List<String> entrypoint = new ArrayList<>();
    final Path root;
    String user = "root";
    private String workingFolder = "/";

    /** Fails if something that it copies does not exist. */
    Image(Path root, String stage) throws IOException {
        this.root = Files.createDirectories(root);
        for (String line : instructions(stage)) {
            List<String> words = List.of(line.split(" "));
            switch (words.get(0)) {
                case "COPY" ->
                    copy(words.stream()
                            .skip(1)
                            .filter(word -> !word.startsWith("--"))
                            .toList());
                case "ENV" ->
                    words.stream()
                            .skip(1)
                            .map(pair -> pair.split("=", 2))
                            .forEach(pair -> variables.put(pair[0], pair[1]));
                case "ENTRYPOINT" ->
                    new ObjectMapper()
                            .readTree(line.substring(line.indexOf('[')))
                            .forEach(word -> entrypoint.add(word.asText()));
                case "USER" -> user = words.get(1);
                case "WORKDIR" -> workingFolder = words.get(1);
                default -> {}
            }
        }
        // The tests' JVM stands in for the image's, and before Java 23 it refuses this option.
        Path options = root.resolve("opt/tfm/service.options");
        if (Runtime.version().feature() < 23 && Files.exists(options)) {
            Files.writeString(options, Files.readString(options).replace("--sun-misc-unsafe-memory-access=allow", ""));
        }
    }

    /** With the image's own paths moved into its folder. */
    String moved(String text) {
        return text.replaceAll("/(opt|var/lib|var/cache)/tfm", Matcher.quoteReplacement(root.toString()) + "$0");
    }

    /** The one that is given, or else the image's. */
    Path workingFolder(JsonNode given) throws IOException {
        return Files.createDirectories(root.resolve("." + given.asText(workingFolder)));
    }

    List<String> fileNames() throws IOException {
        try (Stream<Path> files = Files.walk(root)) {
            return files.map(file -> file.getFileName().toString()).toList();
        }
    }

    /** Those of the stages that it builds on, and then its own. Arguments have their defaults. */
    private static List<String> instructions(String stage) throws IOException {
        String file = Files.readString(TfmProcess.ROOT.resolve("Dockerfile")).replaceAll("\\$\\{\\w+:-(\\w+)}", "$1");
        Matcher own = Pattern.compile("(?s)\nFROM (\\S+) AS " + Pattern.quote(stage) + "\n(.*?)(?=\nFROM |$)")
                .matcher(file);
        return own.find()
                ? Stream.concat(
                                instructions(own.group(1)).stream(),
                                own.group(2).lines())
                        .toList()
                : List.of();
    }

    /** As Docker does: a folder's content, or the files that a pattern names. */
    private void copy(List<String> paths) throws IOException {
        Path target = root.resolve("." + paths.get(paths.size() - 1));
        for (String pattern : paths.subList(0, paths.size() - 1)) {
            Path source = TfmProcess.ROOT.resolve(pattern.replaceFirst("^/source/", ""));
            Path from = Files.isDirectory(source) ? source : source.getParent();
            PathMatcher wanted =
                    from.getFileSystem().getPathMatcher("glob:" + (from.equals(source) ? "**" : source.getFileName()));
            try (Stream<Path> all = Files.walk(from, from.equals(source) ? Integer.MAX_VALUE : 1)) {
                List<Path> files = all.filter(Files::isRegularFile)
                        .map(from::relativize)
                        .filter(wanted::matches)
                        .toList();
                assertThat(files).as(pattern).isNotEmpty();
                for (Path file : files) {
                    Files.createDirectories(target.resolve(file).getParent());
                    Files.copy(from.resolve(file), target.resolve(file), StandardCopyOption.COPY_ATTRIBUTES);
                }
            }
        }
    }
}
