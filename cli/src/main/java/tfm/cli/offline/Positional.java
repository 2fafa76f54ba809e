package tfm.cli.offline;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;

/** A command's own file, which an option with several files takes as its last if it stands right after them. */
record Positional(Path file, List<Path> others) {
    static Positional of(String label, @Nullable Path given, List<Path> listed) {
        if (given != null) {
            return new Positional(given, listed);
        } else if (listed.size() < 2) {
            throw new InputException(label + " is missing; name it right after the command");
        }
        return new Positional(listed.get(listed.size() - 1), listed.subList(0, listed.size() - 1));
    }
}
