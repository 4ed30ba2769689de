package dev.maynard.testkit.simulator.queues;

import java.util.ArrayList;
import java.util.List;

/** An item in the model, with each standing that a crash could still bring it back to. */
final class ModelItem {
    final String text;
    final String key;
    final int priority;

    /** How it stands once its put commits. */
    final Standing fresh;

    /** Its id must be above this, since those items were committed before it was put. */
    final long idFloor;

    /** 0 until a browse has shown it. */
    long id;

    /** From the last that is surely durable, to the present one. */
    private final List<Standing> history = new ArrayList<>(List.of(Standing.ABSENT));

    /** The index of the last that surely outlasts the process. */
    private int written;

    ModelItem(String text, String key, int priority, Standing fresh, long idFloor) {
        this.text = text;
        this.key = key;
        this.priority = priority;
        this.fresh = fresh;
        this.idFloor = idFloor;
    }

    Standing standing() {
        return history.get(history.size() - 1);
    }

    void become(Standing next) {
        if (!next.equals(standing())) history.add(next);
    }

    void written() {
        written = history.size() - 1;
    }

    void durable() {
        settleOn(standing());
    }

    void settleOn(Standing standing) {
        history.clear();
        history.add(standing);
        written = 0;
    }

    /** What a crash may have left. */
    List<Standing> remains(boolean cacheKept) {
        return List.copyOf(history.subList(cacheKept ? written : 0, history.size()));
    }

    /** The copies of a broadcast differ only in the queue that they were put in. */
    static String nameOf(String text, String home) {
        return text + "@" + home;
    }

    @Override
    public String toString() {
        return nameOf(text, fresh.queue());
    }
}
