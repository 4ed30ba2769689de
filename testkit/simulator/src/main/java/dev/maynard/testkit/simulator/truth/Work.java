package dev.maynard.testkit.simulator.truth;

import java.util.Locale;

/** One branch as its server knows it. */
public final class Work {
    /** How far it has come. */
    public enum State {
        ACTIVE,
        ENDED,
        PREPARED,
        COMMITTED,
        ROLLED_BACK,
        /** Half of it is committed, by its server's own decision. */
        MIXED;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', ' ');
        }
    }

    final Deal deal;
    final String server;
    final boolean message;
    private final int number;
    private State state = State.ACTIVE;
    boolean writes;

    /** Its server chose its outcome. */
    boolean heuristic;

    /** Its server answered a commit with an error that does not say what happened, so an alarm is fair. */
    boolean muddled;

    Work(Deal deal, int number, String server, boolean message) {
        this.deal = deal;
        this.number = number;
        this.server = server;
        this.message = message;
    }

    public Deal deal() {
        return deal;
    }

    public State state() {
        return state;
    }

    public boolean writes() {
        return writes;
    }

    public boolean isHeuristic() {
        return heuristic;
    }

    /** Whether losing its connection rolls it back. */
    public boolean isUnprepared() {
        return state == State.ACTIVE || state == State.ENDED;
    }

    public boolean isOver() {
        return !isUnprepared() && state != State.PREPARED;
    }

    /** The application has changed data in it. */
    public void write() {
        writes = true;
    }

    public void muddle() {
        muddled = true;
    }

    public void become(State next) {
        state = next;
        if (isOver()) deal.ended(this);
    }

    public void becomeOnItsOwn(State next) {
        heuristic = true;
        become(next);
    }

    /** Whether its outcome is the manager's doing, and matters. */
    boolean obeys() {
        return writes && !heuristic;
    }

    @Override
    public String toString() {
        return deal + "/" + number;
    }
}
