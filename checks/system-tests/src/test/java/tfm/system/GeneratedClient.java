package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** A Java client that openapi-generator makes of a service's document, and a user's program on top of it. */
final class GeneratedClient {
    private static final Path GENERATOR =
            Path.of("target/openapi/openapi-generator-cli.jar").toAbsolutePath();
    private static final Path PROGRAM =
            Path.of("src/test/resources/client/UseClient.java").toAbsolutePath();

    private GeneratedClient() {}

    /** Generates, compiles and runs. Returns the JSON values that the program prints. */
    static List<JsonNode> run(Stack stack, String stream) throws IOException, InterruptedException {
        String address = "http://127.0.0.1:" + stack.httpPort;
        Path folder = Files.createTempDirectory(stack.folder, "client");
        try (TfmProcess generator = java(
                folder,
                "-jar",
                GENERATOR,
                "generate",
                "--input-spec=" + address + "/q/openapi",
                "--generator-name=java",
                "--library=native",
                "--additional-properties=useJakartaEe=true")) {
            assertThat(generator.exitCode())
                    .as(generator.out() + generator.err())
                    .isZero();
        }
        String libraries = System.getProperty("java.class.path");
        compile(folder, libraries);
        try (TfmProcess program =
                java(folder, "-cp", folder + File.pathSeparator + libraries, "UseClient", address, stream)) {
            return program.json();
        }
    }

    private static void compile(Path folder, String libraries) throws IOException {
        try (Stream<Path> files = Files.walk(folder.resolve("src/main/java"))) {
            String[] arguments = Stream.concat(
                            Stream.of("-proc:none", "-cp", libraries, "-d", folder.toString(), PROGRAM.toString()),
                            files.map(Path::toString).filter(name -> name.endsWith(".java")))
                    .toArray(String[]::new);
            ByteArrayOutputStream errors = new ByteArrayOutputStream();
            assertThat(ToolProvider.getSystemJavaCompiler().run(null, errors, errors, arguments))
                    .as("%s", errors)
                    .isZero();
        }
    }

    private static TfmProcess java(Path folder, Object... arguments) throws IOException {
        return new TfmProcess(
                folder,
                Map.of(),
                Stream.concat(Stream.of(TfmProcess.JAVA, TfmProcess.QUICK_START), Stream.of(arguments))
                        .toArray());
    }
}
