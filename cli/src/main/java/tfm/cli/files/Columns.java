package tfm.cli.files;

import java.time.ZoneId;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Domain;
import tfm.core.domain.Layout;

/**
 * What the value columns of a table of frames must be.
 *
 * @param owner the stream or file that says so, for messages
 * @param zone of times without an offset
 * @param named whether the layout's ids are the user's, and not just positions
 */
record Columns(String owner, ZoneId zone, Layout layout, boolean named) {
    static Columns of(StreamDefinition definition, Domain domain) {
        return new Columns(definition.name(), definition.zone(), domain.layout(), domain.named());
    }

    void checkCount(int values) {
        if (values != layout.values()) {
            throw new InputException("a row has " + values + " values, but " + owner + " has " + layout.describe());
        }
    }
}
