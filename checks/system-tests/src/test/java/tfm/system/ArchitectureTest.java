package tfm.system;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tfm.learning.Learner;

@Order(Integer.MAX_VALUE)
class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages("tfm");

    @Test
    void modulesBuildOnlyOnThoseBelowThem() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("core")
                .definedBy("tfm.core..")
                .layer("learning")
                .definedBy("tfm.learning..")
                .layer("schemas")
                .definedBy("tfm.avro..", "tfm.wire..")
                .layer("io")
                .definedBy("tfm.io..")
                .layer("experiments")
                .definedBy("tfm.experiments..")
                .layer("catalog")
                .definedBy("tfm.catalog..")
                .layer("service")
                .definedBy("tfm.service..")
                .layer("stream-app")
                .definedBy("tfm.streamapp..")
                .layer("trainer")
                .definedBy("tfm.trainer..")
                .layer("cli")
                .definedBy("tfm.cli..")
                .whereLayer("core")
                .mayNotAccessAnyLayer()
                .whereLayer("schemas")
                .mayNotAccessAnyLayer()
                .whereLayer("learning")
                .mayOnlyAccessLayers("core")
                .whereLayer("io")
                .mayOnlyAccessLayers("core", "schemas")
                .whereLayer("experiments")
                .mayOnlyAccessLayers("core", "learning", "io")
                .whereLayer("catalog")
                .mayOnlyAccessLayers("core", "schemas")
                .whereLayer("service")
                .mayOnlyAccessLayers("core", "catalog")
                .whereLayer("stream-app")
                .mayOnlyAccessLayers("core", "schemas", "catalog", "service")
                .whereLayer("trainer")
                .mayOnlyAccessLayers("core", "schemas", "catalog", "service", "learning")
                .whereLayer("cli")
                .mayOnlyAccessLayers("core", "schemas", "catalog", "learning", "io", "experiments")
                .check(PRODUCT);
    }

    @ParameterizedTest
    @CsvSource({
        "ai.djl.., tfm.learning..",
        "jdk.incubator.., tfm.core.tensor",
        "org.apache.kafka.streams.., tfm.streamapp..",
        "kafka.server.., tfm.cli.stack",
        "picocli.., tfm.cli..",
        "io.quarkus.., tfm.service tfm.streamapp.runtime tfm.trainer"
    })
    void aLibraryStaysWhereItBelongs(String library, String homes) {
        noClasses()
                .that()
                .resideOutsideOfPackages(homes.split(" "))
                .should()
                .dependOnClassesThat()
                .resideInAPackage(library)
                .check(PRODUCT);
    }

    @Test
    void onlyTheReadersOfStoredDataKnowOfOldFormats() throws IOException {
        noClasses()
                .that()
                .resideOutsideOfPackages("..legacy", "tfm.core.model", "tfm.streamapp.store")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("..legacy")
                .check(PRODUCT);
        try (Stream<Path> files = sources()) {
            assertThat(files)
                    .isNotEmpty()
                    .allSatisfy(file -> assertThat(file).content().doesNotContainPattern("(?i)(format|version) 1\\b"));
        }
    }

    @Test
    void packagesHaveNoCycles() {
        slices().assignedFrom(new SliceAssignment() {
                    /** The API fixes the package of Learner, which stands above the fits, and of the splits, which they stand on. */
                    @Override
                    public SliceIdentifier getIdentifierOf(JavaClass type) {
                        return SliceIdentifier.of(
                                type.getName().startsWith(Learner.class.getName()) ? "Learner" : type.getPackageName());
                    }

                    @Override
                    public String getDescription() {
                        return "packages";
                    }
                })
                .should()
                .beFreeOfCycles()
                .check(PRODUCT);
    }

    @Test
    void everyPackageDeclaresItsNullness() {
        assertThat(PRODUCT)
                .filteredOn(type -> !type.getPackageName().equals("tfm.avro"))
                .allMatch(type -> type.getPackage().isAnnotatedWith(NullMarked.class));
    }

    /** Those of the product's modules, outside the packages for old data. */
    private static Stream<Path> sources() {
        return Stream.of("libraries", "schemas", "stream-app", "trainer", "cli")
                .flatMap(ArchitectureTest::files)
                .filter(file -> file.toString().matches(".*/src/main/java/(?!.*/legacy/).*java"));
    }

    private static Stream<Path> files(String folder) {
        try {
            return Files.walk(TfmProcess.ROOT.resolve(folder));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
