package dev.maynard.testkit.simulator.chance;

import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** One seed's dice, time, transcript and verdict. */
@SuppressWarnings("EnumOrdinal") // The rates never leave this object.
public final class Fate {
    /** Each seed leaves some faults out and makes others common, which reaches states that an even mix seldom does. */
    private static final double[] SEVERITIES = {0, 0, 0.5, 1, 3};

    private final SplittableRandom random;
    private final Census census;
    private final @Nullable Consumer<String> transcript;
    private final double[] rates;
    private boolean calm;
    private long nanos;
    private int depth;
    private @Nullable String violation;

    public Fate(long seed, Census census, @Nullable Consumer<String> transcript) {
        this.random = new SplittableRandom(seed);
        this.census = census;
        this.transcript = transcript;
        Event[] events = Event.values();
        this.rates = new double[events.length];
        for (Event event : events) {
            if (!event.isOfQueues() && !event.isOfNodes()) admit(event);
        }
    }

    /** Gives a fault its rate for this seed. */
    public void admit(Event fault) {
        rates[fault.ordinal()] = fault.rate * SEVERITIES[below(SEVERITIES.length)];
    }

    public void withhold(Event fault) {
        rates[fault.ordinal()] = 0;
    }

    public RandomGenerator newRandom() {
        return random.split();
    }

    public int below(int bound) {
        return random.nextInt(bound);
    }

    public boolean oneIn(int times) {
        return below(times) == 0;
    }

    public <T> T oneOf(List<T> choices) {
        return choices.get(below(choices.size()));
    }

    /** Whether the fault happens now. If so it is counted and told. */
    public boolean strikes(Event fault) {
        double rate = rates[fault.ordinal()];
        if (calm || rate == 0 || random.nextDouble() >= rate) return false;
        census.count(fault);
        if (transcript != null) say("!", fault);
        return true;
    }

    public void count(Event outcome) {
        census.count(outcome);
    }

    /** No fault strikes from now on. */
    public void calmDown() {
        calm = true;
    }

    public boolean isCalm() {
        return calm;
    }

    public long nanos() {
        return nanos;
    }

    public void elapse(long moreNanos) {
        nanos += moreNanos;
    }

    /** How many resource calls are waiting for the present step to end. */
    public int depth() {
        return depth;
    }

    /** Runs steps in the middle of a resource call. The transcript indents them. */
    public void meanwhile(Runnable steps) {
        depth++;
        try {
            steps.run();
        } finally {
            depth--;
        }
    }

    /** Adds a line to the transcript. The words become text only if one is kept. */
    public void say(Object... words) {
        if (transcript == null || violation != null) return;
        StringBuilder line = new StringBuilder(String.format(Locale.ROOT, "%9.3f ", nanos / 1e9));
        line.append(" |".repeat(depth));
        for (Object word : words) line.append(' ').append(word);
        transcript.accept(line.toString());
    }

    /** Notes the first broken rule. It cannot be thrown, since the engine catches whatever a resource throws. */
    public void violated(String rule) {
        if (violation != null) return;
        say("VIOLATION:", rule);
        violation = rule;
        calm = true;
    }

    public @Nullable String violation() {
        return violation;
    }
}
