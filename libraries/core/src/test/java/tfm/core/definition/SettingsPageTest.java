package tfm.core.definition;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Keeps the manual's table of keys equal to their declarations. {@code -Dtfm.rewrite} updates the page. */
class SettingsPageTest {
    private static final Path PAGE = Path.of("../../docs/definitions.md");
    private static final String HEAD = "| Key | Default | Meaning |\n|---|---|---|\n";

    @Test
    void theManualListsEveryKeyAsItIsDeclared() throws IOException {
        String table = HEAD + rows(StreamDefinition.class, "");
        if (System.getProperty("tfm.rewrite") != null) {
            Files.writeString(
                    PAGE,
                    Files.readString(PAGE)
                            .replaceFirst(Pattern.quote(HEAD) + "(\\|.*\n)*", Matcher.quoteReplacement(table)));
        }

        assertThat(Files.readString(PAGE)).contains(table + "\n");
    }

    private static String rows(Class<?> section, String prefix) {
        StringBuilder rows = new StringBuilder();
        for (RecordComponent key : section.getRecordComponents()) {
            Setting setting = key.getAnnotation(Setting.class);
            String fallback = setting.required()
                    ? "required"
                    : setting.fallback().isEmpty() ? "" : "`" + setting.fallback() + "`";
            rows.append("| `%s%s` | %s | %s |\n".formatted(prefix, SettingsReader.name(key), fallback, setting.help()));
            boolean listedElsewhere = (key.getType() == FlowSettings.class && !prefix.isEmpty())
                    || SettingsReader.name(key).equals("nodesFormat");
            if (key.getGenericType() instanceof ParameterizedType several) {
                Class<?> item = (Class<?>) several.getActualTypeArguments()[key.getType() == Map.class ? 1 : 0];
                rows.append(
                        SettingsReader.isSection(item)
                                ? rows(
                                        item,
                                        prefix
                                                + SettingsReader.name(key)
                                                + (key.getType() == Map.class ? ".NAME." : "[]."))
                                : "");
            } else if (SettingsReader.isSection(key.getType()) && !listedElsewhere && key.getType() != section) {
                rows.append(rows(key.getType(), prefix + SettingsReader.name(key) + "."));
            }
        }
        return rows.toString();
    }
}
