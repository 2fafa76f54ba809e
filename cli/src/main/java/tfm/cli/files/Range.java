package tfm.cli.files;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;

/** Indexes from {@code from} up to but without {@code to}, as {@code --rows} and {@code --origins} write them. */
public record Range(int from, int to, int step) {
    private static final Pattern FORM = Pattern.compile("(\\d{0,9}):(\\d{0,9})(?::([1-9]\\d{0,8}))?");

    /** Reads A:B or A:B:STEP, inside the bounds. An end that is left out is the bound. */
    public static Range parse(String option, String text, int least, int most) {
        Matcher form = FORM.matcher(text);
        if (!form.matches()) {
            throw new InputException(option + " is '" + text + "', but must be A:B, for A up to but without B");
        }
        Range range = new Range(number(form.group(1), least), number(form.group(2), most), number(form.group(3), 1));
        if (range.from < least || range.to > most || range.from >= range.to) {
            throw new InputException(
                    option + " is " + text + ", but must lie inside " + least + ":" + most + " and not be empty");
        }
        return range;
    }

    public int[] indexes() {
        return IntStream.iterate(from, index -> index < to, index -> index + step)
                .toArray();
    }

    private static int number(@Nullable String digits, int ifAbsent) {
        return digits == null || digits.isEmpty() ? ifAbsent : Integer.parseInt(digits);
    }
}
