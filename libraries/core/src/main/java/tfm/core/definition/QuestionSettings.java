package tfm.core.definition;

import static tfm.core.definition.SettingException.check;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;

/** A number that is worked out of each member of a forecast, such as the total of a corridor. */
public record QuestionSettings(
        @Setting(help = "The ids of the elements that it is about. Default: all.") @Nullable
        List<String> elements,

        @Setting(help = "The channel that it is about, from 0. It is needed if there are several.") @Nullable
        Integer channel,

        @Setting(help = "Over the elements: `sum`, `mean`, `min` or `max`. It is needed unless one element is listed.")
        @Nullable
        Aggregate combine,

        @Setting(help = "Over the horizon, likewise. Default: each step has its own answer.") @Nullable
        Aggregate steps,

        @Setting(help = "Also answer with the probability of a value below this.") @Nullable
        Double below,

        @Setting(help = "Also answer with the probability of a value above this.") @Nullable
        Double above,

        @Setting(help = "An alert fires when the probability reaches this, and clears when it is down to half of it.")
        @Nullable
        Double alert) {

    private static final int MOST = 1000;

    public QuestionSettings {
        elements = elements == null ? null : List.copyOf(elements);
        check(elements == null || !elements.isEmpty(), "elements", "is empty; leave it out for all elements");
        check(
                combine != null || (elements != null && elements.size() == 1),
                "",
                "needs combine: sum, mean, min or max");
        check(below == null || above == null, "above", "cannot stand beside below; ask two questions");
        check(alert == null || below != null || above != null, "alert", "needs below or above");
        check(
                alert == null || (alert > 0 && alert <= 1),
                "alert",
                "is " + alert + ", but must be a probability above 0, such as 0.8");
    }

    /** Whether its answers have a probability. */
    public boolean hasThreshold() {
        return below != null || above != null;
    }

    /** Whether a value is past the threshold. That is compared as a float, as the readings are. */
    public boolean happens(float value) {
        return below != null ? value < below.floatValue() : above != null && value > above.floatValue();
    }

    /** The value of the key {@code questions} in a definition, or in a text that has that key alone. */
    public static String textIn(String definition) {
        JsonNode questions = SettingsTree.parse(definition).root().path("questions");
        if (questions.isMissingNode()) {
            throw new InputException("there is no key 'questions'");
        }
        return questions.toString();
    }

    static void checkAll(Map<String, QuestionSettings> all, int channels) {
        check(all.size() <= MOST, "questions", "has " + all.size() + ", but the most is " + MOST);
        all.forEach((name, one) -> {
            String key = "questions." + name;
            check(
                    name.matches("[\\p{L}\\p{N}_][\\p{L}\\p{N}_ .-]{0,99}"),
                    key,
                    "must be named with up to 100 letters, digits, spaces, - _ and .");
            check(one.channel != null || channels == 1, key, "needs a channel, since the stream has " + channels);
            SettingException.checkRange(key + ".channel", one.channel, 0, channels - 1);
        });
    }
}
