package tfm.example;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import javassist.ClassPool;
import javassist.CtClass;
import javassist.CtNewMethod;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds today's classes to the API of the last release. At a release, {@code -Dtfm.release-api} makes today's API the released one. */
class ApiTest {
    private static final Path LIST = Path.of("../../docs/api.txt");
    private static final Path RELEASED = Path.of("src/test/resources/released.jar");

    /** Each has its upgrade step in the changelog. */
    private static final Map<String, String> MEANT =
            Map.of("tfm.learning.Split validatingOn(ForecastSettings, List, ArrayHistory)", "METHOD_REMOVED");

    private final ClassPool classes = new ClassPool(true);

    @Test
    void aProgramOfTheLastReleaseStillCompilesAndLinks() throws Exception {
        Api today = today();
        if (System.getProperty("tfm.release-api") != null) {
            Files.write(RELEASED, today.jar());
        }
        Api released = Api.read(RELEASED);

        assertThat(released.breaksIn(today))
                .containsExactlyInAnyOrderElementsOf(MEANT.entrySet().stream()
                        .map(one -> one.getKey() + ": " + one.getValue())
                        .toList());
        assertThat(released.entries())
                .filteredOn(entry -> !MEANT.containsKey(entry))
                .isSubsetOf(today.entries());
    }

    @Test
    void allThatIsListedIsPublic() throws Exception {
        assertThat(today().present()).containsAll(today().entries());
    }

    @Test
    void aRemovedMethodAHiddenTypeAndANewAbstractMethodAreBreaksAndAnUnlistedMethodIsNone() throws Exception {
        Api before = Api.of(Files.readString(LIST), new ClassPool(true));
        CtClass model = classes.get("tfm.core.model.Model");
        model.removeMethod(model.getDeclaredMethod("fill"));
        model.removeMethod(model.getDeclaredMethod("require"));
        CtClass progress = classes.get("tfm.core.Progress");
        progress.addMethod(CtNewMethod.abstractMethod(CtClass.voidType, "more", null, null, progress));
        classes.get("tfm.learning.FitException").setModifiers(0);

        assertThat(before.breaksIn(today()))
                .containsExactlyInAnyOrder(
                        "tfm.core.model.Model fill(ArrayHistory, int, long): METHOD_REMOVED",
                        "tfm.core.Progress more(): METHOD_ADDED_TO_INTERFACE",
                        "tfm.learning.FitException: CLASS_LESS_ACCESSIBLE",
                        "tfm.learning.FitException: CLASS_NO_LONGER_PUBLIC");
    }

    @ParameterizedTest
    @ValueSource(classes = {Swirls.class, NextHour.class})
    void theManualsExamplesUseOnlyListedTypes(Class<?> example) throws Exception {
        assertThat(classes.get(example.getName()).getRefClasses())
                .filteredOn(type -> type.matches("tfm\\.(core|learning|io)\\..*"))
                .isNotEmpty()
                .isSubsetOf(Api.types(Files.readString(LIST)));
    }

    private Api today() throws Exception {
        return Api.of(Files.readString(LIST), classes);
    }
}
