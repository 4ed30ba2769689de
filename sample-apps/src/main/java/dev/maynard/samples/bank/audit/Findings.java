package dev.maynard.samples.bank.audit;

import java.util.ArrayList;
import java.util.List;

/** What an audit finds wrong: how many things, and a sentence for each of the first few. */
public final class Findings {
    private static final int MAX_KEPT = 20;

    private final List<String> first = new ArrayList<>();
    private long count;

    void add(String finding) {
        if (count++ < MAX_KEPT) first.add(finding);
    }

    void addFirst(String finding) {
        first.add(0, finding);
        if (count++ >= MAX_KEPT) first.remove(MAX_KEPT);
    }

    public long count() {
        return count;
    }

    public List<String> first() {
        return List.copyOf(first);
    }
}
