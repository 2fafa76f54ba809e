package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tfm.avro.Reading;
import tfm.wire.codec.SingleObject;

/** A cluster with TLS, SASL and ACLs, on which each service has only the rights that the manual lists. */
@Order(Integer.MAX_VALUE)
class SecurityTest {
    private static final String SECRET = SecuredCluster.SECRET;

    @TempDir
    static Path folder;

    @BeforeAll
    static void start() throws Exception {
        try (Admin admin = Admin.create(as("admin").kafka.common())) {
            admin.createAcls(documentedAcls()).all().get();
        }
    }

    @Test
    void withTheListedTopicsAndRightsEverythingWorksAndNoSecretIsShown() throws Exception {
        Stack commands = as("commands");
        String definition =
                "domain: {grid: [2, 3]}\nperiod: 5m\nforecast: {context: 2, horizon: 2}\ngenerate: {}\nflow: {training: {width: 8, iterations: 5}}";
        assertThatThrownBy(() -> commands.define("s", definition))
                .hasMessageContaining("'tfm topics' lists what an administrator must create");
        Stack administrator = as("admin");
        try (Admin admin = Admin.create(administrator.kafka.common())) {
            admin.createTopics(commands.json("topics")
                            .valueStream()
                            .map(topic -> new NewTopic(
                                            topic.path("name").asText(),
                                            Math.min(2, topic.path("partitions").asInt()),
                                            (short) 1)
                                    .configs(topic.path("config")
                                            .propertyStream()
                                            .collect(Collectors.toMap(
                                                    Map.Entry::getKey,
                                                    setting ->
                                                            setting.getValue().asText()))))
                            .toList())
                    .all()
                    .get();
        }
        Stack served = as("stream-app");
        served.variables.putAll(Map.of("TFM_HTTP_TOKEN", SECRET, "TFM_LOG_LEVEL", "INFO"));
        try (TfmProcess trainer = as("trainer").trainer(TfmProcess.freePort(), "--verbose");
                TfmProcess service = served.serve()) {
            commands.define("s", definition);
            commands.send("s", "a", 0, false, Formats.frames(1, 100));
            commands.produce(
                    "tfm.readings",
                    "k",
                    SingleObject.encode(new Reading("s", "b", Formats.time(0), "0", 1f, null, true)));
            assertThat(commands.json("refit", "s", "--wait")
                            .at("/tasks/1/verdict")
                            .asText())
                    .isEqualTo("accepted");
            assertThat(commands.json("sample", "s", "--count", 2).path("values"))
                    .hasSize(2);
            assertThat(commands.tail("forecasts", "s", 100)).hasSize(100);
            assertThat(service.err() + trainer.err() + commands.json("status") + served.health())
                    .doesNotContain(SECRET, "uthorizationException", "ERROR");
            assertThat(List.of(
                            status(served, "/q/health/ready", ""),
                            status(served, "/api", ""),
                            status(served, "/api", SECRET + "x"),
                            status(served, "/api/streams/s/forecast?series=a", SECRET)))
                    .containsExactly(200, 401, 401, 200);
        }
    }

    @Test
    void aWrongHostNameOrLoginIsOneLineWithoutTheSecret() throws Exception {
        Path right = Path.of(as("commands").options.get(1));
        Map<String, List<Object>> cases = Map.of(
                "matching localhost",
                        List.of("--kafka-config", right, "--bootstrap", "localhost:" + Shared.secured().port),
                "Invalid username or password",
                        List.of(
                                "--kafka-config",
                                Files.writeString(
                                        folder.resolve("wrong"),
                                        Files.readString(right).replace("\"commands\"", "\"nobody\""))),
                "sasl.jaas.config is not valid",
                        List.of(
                                "--kafka-config",
                                Files.writeString(
                                        folder.resolve("broken"),
                                        Files.readString(right).replace("password=\"", "\""))));
        for (Map.Entry<String, List<Object>> one : cases.entrySet()) {
            TfmProcess status = as("commands")
                    .tfm(Stream.concat(Stream.of("status"), one.getValue().stream())
                            .toArray());
            assertThat(status.exitCode()).isNotZero();
            assertThat(status.err()).hasLineCount(1).contains(one.getKey()).doesNotContain(SECRET);
        }
    }

    /** The address is one of those kept for documentation, so the service could not listen there even without its guard. */
    @Test
    void httpBeyondLoopbackNeedsAToken() throws Exception {
        Stack stack = as("stream-app");
        stack.variables.put("TFM_HTTP_HOST", "192.0.2.1");
        TfmProcess service = stack.tfm("serve", "--http-port", stack.httpPort);
        assertThat(service.exitCode()).isEqualTo(2);
        assertThat(service.err()).hasLineCount(1).contains("TFM_HTTP_TOKEN", "TFM_HTTP_OPEN=true");
    }

    private static int status(Stack stack, String path, String token) throws Exception {
        return stack.http("GET", path, "", "Authorization", ("Bearer " + token).strip())
                .statusCode();
    }

    private static Stack as(String user) throws IOException {
        return Shared.secured().as(user, folder);
    }

    /** From the rows of the manual's table: users, operations, the kind of resource, and names that end in a star if they are prefixes. */
    private static List<AclBinding> documentedAcls() throws IOException {
        List<AclBinding> acls = new ArrayList<>();
        Matcher row = Pattern.compile(
                        "(?m)^\\| ([a-z, -]+) \\| ([A-Za-z, ]+) \\| (Topic|Group|TransactionalId) \\| (.*) \\|$")
                .matcher(Files.readString(TfmProcess.ROOT.resolve("docs/operating.md")));
        while (row.find()) {
            for (String name : row.group(4).replace("`", "").split(", ")) {
                ResourcePattern resource = new ResourcePattern(
                        ResourceType.fromString(constant(row.group(3))),
                        name.replace("*", ""),
                        name.endsWith("*") ? PatternType.PREFIXED : PatternType.LITERAL);
                for (String user : row.group(1).split(", ")) {
                    Arrays.stream(row.group(2).split(", "))
                            .forEach(operation -> acls.add(new AclBinding(
                                    resource,
                                    new AccessControlEntry(
                                            "User:" + user,
                                            "*",
                                            AclOperation.fromString(constant(operation)),
                                            AclPermissionType.ALLOW))));
                }
            }
        }
        return acls;
    }

    private static String constant(String name) {
        return name.replaceAll("(?<=.)[A-Z]", "_$0");
    }
}
