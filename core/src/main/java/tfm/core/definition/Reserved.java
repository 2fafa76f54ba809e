package tfm.core.definition;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Keys of a section that name features this version lacks, so that they are refused as such and not as misspellings.
 * An entry {@code key=value} accepts the one value that describes what this version does anyway.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@interface Reserved {
    String[] value();
}
