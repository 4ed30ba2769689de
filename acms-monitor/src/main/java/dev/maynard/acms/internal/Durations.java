package dev.maynard.acms.internal;

import java.time.Duration;

/** The range of the monitor's time settings, and how its messages say them. */
public final class Durations {
    private static final Duration LEAST = Duration.ofMillis(1);
    private static final Duration MOST = Duration.ofDays(36_500);

    private Durations() {}

    public static Duration checked(String what, Duration value) {
        if (value.compareTo(LEAST) >= 0 && value.compareTo(MOST) <= 0) return value;
        throw new IllegalArgumentException("The " + what + " must be from 1 ms to 100 years, and is " + value + ".");
    }

    public static String inWords(Duration value) {
        long millis = value.toMillis();
        return millis % 1000 == 0 ? millis / 1000 + " s" : millis + " ms";
    }
}
