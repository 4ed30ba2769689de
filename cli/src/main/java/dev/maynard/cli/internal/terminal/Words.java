package dev.maynard.cli.internal.terminal;

import java.time.Duration;
import java.util.Locale;

/** Values as a person reads them. */
public final class Words {
    private Words() {}

    /** {@code IN_DOUBT} as {@code in-doubt}. */
    public static String of(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The two largest units, such as {@code 3h05m}. Another machine's clock can make an age negative: that is 0s. */
    public static String of(Duration age) {
        if (age.toDays() > 0) return String.format(Locale.ROOT, "%dd%02dh", age.toDays(), age.toHoursPart());
        if (age.toHours() > 0) return String.format(Locale.ROOT, "%dh%02dm", age.toHours(), age.toMinutesPart());
        if (age.toMinutes() > 0) return String.format(Locale.ROOT, "%dm%02ds", age.toMinutes(), age.toSecondsPart());
        return Math.max(0, age.toSeconds()) + "s";
    }

    /** A count and its regular noun. */
    public static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
