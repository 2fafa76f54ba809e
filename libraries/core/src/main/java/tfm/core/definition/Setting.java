package tfm.core.definition;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Declares a key of the definition. The record component gives its name and type. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
@interface Setting {
    String help();

    /** The default, as YAML. Without one, an absent key is null. */
    String fallback() default "";

    boolean required() default false;

    /** Whether a single value in place of the whole section means this key. For a key that takes a list, a list does. */
    boolean shorthand() default false;
}
