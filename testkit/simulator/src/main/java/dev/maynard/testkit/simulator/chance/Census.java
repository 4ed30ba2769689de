package dev.maynard.testkit.simulator.chance;

import java.util.EnumMap;
import java.util.Map;

/** How often each event has occurred. One thread uses it. */
@SuppressWarnings("EnumOrdinal") // The counts never leave this process.
public final class Census {
    private final long[] counts = new long[Event.values().length];

    void count(Event event) {
        counts[event.ordinal()]++;
    }

    public void add(Census other) {
        for (int i = 0; i < counts.length; i++) counts[i] += other.counts[i];
    }

    public Map<Event, Long> counts() {
        Map<Event, Long> all = new EnumMap<>(Event.class);
        for (Event event : Event.values()) all.put(event, counts[event.ordinal()]);
        return all;
    }
}
