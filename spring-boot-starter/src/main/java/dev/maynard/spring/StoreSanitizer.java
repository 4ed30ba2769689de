package dev.maynard.spring;

import dev.maynard.log.internal.sql.Secrets;
import dev.maynard.log.internal.sql.StoreUrl;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.SanitizableData;
import org.springframework.boot.actuate.endpoint.SanitizingFunction;

/**
 * Keeps the store's password out of Actuator's {@code env} and {@code configprops}, even where those show values. It
 * goes by value too, since a placeholder's source or the command line has the password under another name.
 */
final class StoreSanitizer implements SanitizingFunction {
    private final @Nullable StoreUrl url;

    StoreSanitizer(MaynardProperties.Log log) {
        this.url = log.url() == null ? null : new StoreUrl(log.url(), log.username(), log.password());
    }

    @Override
    public SanitizableData apply(SanitizableData data) {
        if (url == null || data.getValue() == null) return data;
        String key = data.getKey().toLowerCase(Locale.ROOT).replaceAll("[^a-z]", "");
        String value = data.getValue().toString();
        // A source that another overrides may hold an older password.
        boolean secret = key.equals("maynardlogpassword") || (key.equals("maynardlogurl") && value.contains("="));
        return secret || Secrets.areIn(value, url) ? data.withSanitizedValue() : data;
    }
}
