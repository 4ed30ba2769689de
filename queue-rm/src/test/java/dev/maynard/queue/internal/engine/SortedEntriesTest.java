package dev.maynard.queue.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.queue.operations.QueueSettings;
import java.util.Comparator;
import java.util.Random;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

class SortedEntriesTest {
    private static final LiveQueue QUEUE = new LiveQueue("any", QueueSettings.DEFAULTS);

    @Test
    void itAgreesWithATreeSetAsItGrowsAndShrinks() {
        long seed = System.nanoTime();
        System.out.println("Seed " + seed);
        Random random = new Random(seed);
        Comparator<Entry> order = Comparator.comparingLong(entry -> entry.id);
        SortedEntries entries = new SortedEntries(order);
        TreeSet<Entry> expected = new TreeSet<>(order);
        for (int step = 0; step < 60_000; step++) {
            boolean growing = step / 5000 % 2 == 0;
            boolean inOrder = step / 10_000 % 2 == 0;
            Entry probe =
                    Entry.probe(QUEUE, KeyDigest.NONE, true, 0, inOrder && growing ? step : random.nextInt(step + 1));
            Entry next = expected.ceiling(probe);
            if (growing == (random.nextInt(20) > 0)) {
                if (expected.add(probe)) entries.add(probe);
            } else if (next != null) {
                expected.remove(next);
                entries.remove(next);
            }
            assertThat(entries.after(probe)).isSameAs(expected.higher(probe));
            assertThat(entries.first()).isSameAs(expected.isEmpty() ? null : expected.first());
            assertThat(entries.last()).isSameAs(expected.isEmpty() ? null : expected.last());
        }
    }
}
