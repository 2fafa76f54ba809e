package tfm.example;

import static java.nio.charset.StandardCharsets.UTF_8;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.model.AccessModifier;
import japicmp.model.JApiBehavior;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import japicmp.model.JApiHasAccessModifier;
import japicmp.model.JApiMethod;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javassist.CannotCompileException;
import javassist.ClassPool;
import javassist.CtClass;
import javassist.Modifier;

/**
 * The API at one time: its list, and the class files of the listed types. The list names each type on a line, with its members indented
 * below it.
 */
record Api(String list, byte[] jar) {
    private static final String LIST = "api.txt";

    /** With the classes that a pool has. */
    static Api of(String list, ClassPool classes) throws IOException, CannotCompileException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (JarOutputStream jar = new JarOutputStream(bytes)) {
            jar.putNextEntry(new JarEntry(LIST));
            jar.write(list.getBytes(UTF_8));
            for (String type : types(list)) {
                CtClass found = classes.getOrNull(type);
                if (found != null) {
                    jar.putNextEntry(new JarEntry(type.replace('.', '/') + ".class"));
                    jar.write(found.toBytecode());
                }
            }
        }
        return new Api(list, bytes.toByteArray());
    }

    static Api read(Path jar) throws IOException {
        try (FileSystem content = FileSystems.newFileSystem(jar)) {
            return new Api(Files.readString(content.getPath(LIST)), Files.readAllBytes(jar));
        }
    }

    static List<String> types(String list) {
        return list.lines().filter(line -> !line.startsWith(" ")).toList();
    }

    /** Each type and each member, as in "tfm.core.domain.Layout indexOf(String)". */
    Set<String> entries() {
        Set<String> entries = new TreeSet<>(types(list));
        for (String type : list.split("\n(?! )")) {
            List<String> lines = type.replaceAll("<(?:[^<>]|<[^<>]*>)*>", "")
                    .replace("...", "[]")
                    .lines()
                    .toList();
            lines.stream()
                    .skip(1)
                    .forEach(member -> entries.add(lines.get(0) + " " + member.replaceFirst("^[^(]* ", "")));
        }
        return entries;
    }

    /** The entries that its classes have, and that are public. */
    Set<String> present() {
        return compare(this)
                .flatMap(Api::parts)
                .filter(part -> part.getValue() instanceof JApiHasAccessModifier)
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
    }

    /** What japicmp finds that would break a program of this API under a later one. Unlisted members count only if a user's class would have to implement them. */
    List<String> breaksIn(Api later) {
        Set<String> listed = entries();
        return compare(later)
                .flatMap(Api::parts)
                .flatMap(part -> part.getValue().getCompatibilityChanges().stream()
                        .filter(change -> !change.isBinaryCompatible() || !change.isSourceCompatible())
                        .filter(change -> listed.contains(part.getKey()) || mustBeImplemented(part.getValue()))
                        .map(change -> part.getKey() + ": " + change.getType()))
                .toList();
    }

    private Stream<JApiClass> compare(Api later) {
        JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
        options.setAccessModifier(AccessModifier.PUBLIC);
        options.setNoAnnotations(true);
        options.getIgnoreMissingClasses().setIgnoreAllMissingClasses(true);
        return new JarArchiveComparator(options)
                .compare(new JApiCmpArchive(jar, "1", "earlier"), new JApiCmpArchive(later.jar, "2", "later")).stream();
    }

    private static boolean mustBeImplemented(JApiCompatibility part) {
        return part instanceof JApiMethod method
                && method.getjApiClass()
                        .getNewClass()
                        .filter(CtClass::isInterface)
                        .isPresent()
                && method.getNewMethod()
                        .filter(now -> Modifier.isAbstract(now.getModifiers()))
                        .isPresent();
    }

    /** By the entry that each belongs to. */
    private static Stream<Map.Entry<String, JApiCompatibility>> parts(JApiClass type) {
        String name = type.getFullyQualifiedName();
        List<Map.Entry<String, JApiCompatibility>> parts =
                new ArrayList<>(List.of(Map.entry(name, type), Map.entry(name, type.getSuperclass())));
        type.getInterfaces().forEach(parent -> parts.add(Map.entry(name, parent)));
        type.getFields().forEach(field -> parts.add(Map.entry(name + " " + field.getName(), field)));
        for (JApiBehavior member : Stream.concat(type.getConstructors().stream(), type.getMethods().stream())
                .toList()) {
            String entry = name + " " + simple(member.getName())
                    + member.getParameters().stream()
                            .map(parameter -> simple(parameter.getType()))
                            .collect(Collectors.joining(", ", "(", ")"));
            parts.add(Map.entry(entry, member));
            member.getParameters().forEach(parameter -> parts.add(Map.entry(entry, parameter)));
            if (member instanceof JApiMethod method) {
                parts.add(Map.entry(entry, method.getReturnType()));
            }
        }
        return parts.stream();
    }

    private static String simple(String type) {
        return type.substring(type.lastIndexOf('.') + 1);
    }
}
