package dev.maynard.testkit.scripted;

import java.util.ArrayList;
import java.util.List;

/** Calls and log writes, in the order in which they happened. */
public final class Story {
    private final List<String> lines = new ArrayList<>();

    public synchronized void add(String line) {
        lines.add(line);
    }

    public synchronized List<String> lines() {
        return List.copyOf(lines);
    }

    public synchronized void clear() {
        lines.clear();
    }
}
