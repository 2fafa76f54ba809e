package tfm.core.definition;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Declares a key of the definition. The record component gives its name and type. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
public @interface Setting {
    /** As the default: the key may say this word, and is then null. */
    String AUTO = "auto";

    String help();

    /** Its name, if that is not the component's. */
    String key() default "";

    /** The default, as YAML. Without one, an absent key is null. */
    String fallback() default "";

    boolean required() default false;

    /** Whether a single value in place of the whole section means this key. For a key that takes a list, a list does. */
    boolean shorthand() default false;
}
