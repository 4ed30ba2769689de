package dev.maynard.acms.workspace;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** What forms and OpenAPI call a field. Without it, {@code openingDeposit} is "Opening deposit". */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
public @interface Label {
    String value();

    /** A line of help beside the field. */
    String hint() default "";
}
