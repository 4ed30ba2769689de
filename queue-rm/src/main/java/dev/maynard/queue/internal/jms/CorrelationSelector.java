package dev.maynard.queue.internal.jms;

import dev.maynard.queue.internal.engine.Selection;
import dev.maynard.queue.item.Item;
import jakarta.jms.InvalidSelectorException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The one message selector that an index can answer. */
final class CorrelationSelector {
    private static final String LITERAL = "'((?:[^']|'')*+)'";
    private static final Pattern FIELD_FIRST = Pattern.compile("JMSCorrelationID\\s*+=\\s*+" + LITERAL);
    private static final Pattern VALUE_FIRST = Pattern.compile(LITERAL + "\\s*+=\\s*+JMSCorrelationID");

    /** Room for the longest key with every character a doubled quote. */
    private static final int MAX_LENGTH = 2 * Item.MAX_KEY_LENGTH + 200;

    private CorrelationSelector() {}

    static Selection parse(@Nullable String selector) throws InvalidSelectorException {
        if (selector == null || selector.isBlank()) return Selection.BY_PRIORITY;
        if (selector.length() > MAX_LENGTH) {
            throw new InvalidSelectorException(
                    "A selector of " + selector.length() + " characters is over the limit of " + MAX_LENGTH + ".");
        }
        String bare = selector.strip();
        while (bare.startsWith("(") && bare.endsWith(")")) {
            bare = bare.substring(1, bare.length() - 1).strip();
        }
        for (Pattern form : List.of(FIELD_FIRST, VALUE_FIRST)) {
            Matcher match = form.matcher(bare);
            if (match.matches()) return Selection.byKey(match.group(1).replace("''", "'"));
        }
        throw new InvalidSelectorException("Maynard's queues do not support the selector \"" + selector
                + "\". The only one is JMSCorrelationID = 'value'. Give other kinds of message a queue of their own.");
    }
}
