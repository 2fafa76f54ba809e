package tfm.io.table;

import java.io.IOException;
import java.util.Optional;
import java.util.function.Predicate;

/** The cells of a file, line by line, before it is known which lines are the table. */
interface Lines {
    /** Hands over each line, until the visitor returns false. A blank line has one empty cell. */
    void scan(Predicate<Splitter.Line> visitor) throws IOException;

    /** Such as "semicolon-separated UTF-8 text". */
    String describe();

    /** Empty for a format whose cells have types. Its numbers come with a decimal point, and its times in ISO 8601. */
    default Optional<Character> separator() {
        return Optional.empty();
    }

    /** Whether the format itself names the columns, so that the first line is the header and all others are rows. */
    default boolean hasNames() {
        return false;
    }
}
