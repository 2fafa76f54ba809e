package tfm.example;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a user's program may rely on in a type beside its members.
 *
 * @param promises such as "public", "extensible" or "is RuntimeException", which must all stay. A released type is "instantiable" only if the API lists a constructor.
 * @param abstractMethods what a user's subtype has implemented, to which none may be added
 */
record TypeContract(String name, Set<String> promises, Set<String> abstractMethods) {
    private static final String EXTENSIBLE = "extensible";

    static TypeContract of(Class<?> type) {
        Set<String> promises = new TreeSet<>(
                supertypes(type).map(parent -> "is " + parent.getName()).toList());
        boolean constructible = type.getConstructors().length > 0;
        boolean extensible =
                (type.isInterface() || constructible) && !type.isSealed() && !Modifier.isFinal(type.getModifiers());
        Map.of(
                        "public",
                        Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getEnclosingClass)
                                .allMatch(TypeContract::isPublic),
                        type.isInterface() ? "interface" : "class",
                        true,
                        "instantiable",
                        constructible && !Modifier.isAbstract(type.getModifiers()),
                        EXTENSIBLE,
                        extensible)
                .forEach((promise, holds) -> {
                    if (holds) {
                        promises.add(promise);
                    }
                });
        return new TypeContract(
                type.getName(),
                promises,
                Stream.concat(Arrays.stream(type.getMethods()), Arrays.stream(type.getDeclaredMethods()))
                        .filter(method -> extensible && Modifier.isAbstract(method.getModifiers()))
                        .map(TypeContract::signature)
                        .collect(Collectors.toCollection(TreeSet::new)));
    }

    /** The inverse of {@link #toString}. */
    static TypeContract parse(String line) {
        String[] parts = line.split(" *\\| *", -1);
        return new TypeContract(parts[0], Set.of(parts[1].split("; ")), Set.of(parts[2].split("; ")));
    }

    /** How a later form of the type would break a program that was written against this one. */
    List<String> breaks(TypeContract later) {
        return Stream.concat(
                        promises.stream()
                                .filter(promise -> !later.promises.contains(promise))
                                .map(promise -> "no longer " + promise),
                        later.abstractMethods.stream()
                                .filter(method -> promises.contains(EXTENSIBLE) && !abstractMethods.contains(method))
                                .map(method -> "new abstract " + method))
                .toList();
    }

    @Override
    public String toString() {
        return (name + " | " + String.join("; ", promises) + " | " + String.join("; ", abstractMethods)).strip();
    }

    private static Stream<Class<?>> supertypes(Class<?> type) {
        return Stream.<Class<?>>concat(Stream.ofNullable(type.getSuperclass()), Arrays.stream(type.getInterfaces()))
                .flatMap(parent -> Stream.concat(Stream.of(parent), supertypes(parent)))
                .filter(parent -> isPublic(parent) && parent != Object.class && parent != Record.class);
    }

    private static boolean isPublic(Class<?> type) {
        return Modifier.isPublic(type.getModifiers());
    }

    private static String signature(Method method) {
        return method.getReturnType().getTypeName() + " " + method.getName()
                + Arrays.stream(method.getParameterTypes())
                        .map(Class::getTypeName)
                        .collect(Collectors.joining(", ", "(", ")"));
    }
}
