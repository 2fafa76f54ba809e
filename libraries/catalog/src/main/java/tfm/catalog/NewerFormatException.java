package tfm.catalog;

import java.util.Optional;
import org.apache.kafka.common.KafkaException;
import tfm.core.Failures;

/** A later release has written here. Reading on could misread it, or reject good records, so whatever meets this stops. */
public final class NewerFormatException extends KafkaException {
    /** Of the catalog. */
    public static final int VERSION = 1;

    private static final long serialVersionUID = 1L;

    public NewerFormatException(String place, String version) {
        this(place, version, VERSION);
    }

    public NewerFormatException(String place, String version, int newest) {
        super(place + " has format version " + version + ", but this release reads version " + newest
                + "; use a newer release");
    }

    /** The one among a failure's causes. */
    public static Optional<Throwable> among(Throwable failure) {
        return Failures.chain(failure)
                .filter(NewerFormatException.class::isInstance)
                .findFirst();
    }
}
