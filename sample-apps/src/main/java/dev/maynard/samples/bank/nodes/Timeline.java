package dev.maynard.samples.bank.nodes;

import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.console.Figures;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** What happened after the strike. Every process is on this machine, so they share its clock. */
final class Timeline {
    record Event(long millis, String event) {}

    final Instant strike;
    private final List<Event> events = new ArrayList<>();

    Timeline(Instant strike) {
        this.strike = strike;
    }

    /** Returns the milliseconds since the strike. */
    long add(Instant when, String event) {
        long millis = Duration.between(strike, when).toMillis();
        events.add(new Event(millis, event));
        return millis;
    }

    long add(String event) {
        return add(Instant.now(), event);
    }

    List<Event> inOrder() {
        return events.stream().sorted(Comparator.comparingLong(Event::millis)).toList();
    }

    void print(Console console) {
        console.heading("The timeline");
        for (Event each : inOrder()) console.say("  %6s s  %s".formatted(seconds(each.millis()), each.event()));
    }

    static String seconds(long millis) {
        return Figures.fixed(millis / 1000.0, 2);
    }
}
