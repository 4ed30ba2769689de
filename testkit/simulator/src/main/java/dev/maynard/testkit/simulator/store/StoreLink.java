package dev.maynard.testkit.simulator.store;

import dev.maynard.testkit.simulator.chance.Event;
import dev.maynard.testkit.simulator.chance.Fate;
import dev.maynard.testkit.simulator.schedule.Schedule;
import java.io.IOException;
import java.util.function.Supplier;

/** One member's way to the store. A call on it can fail before or after it takes effect, or take effect late. */
final class StoreLink {
    private static final long CALL_NANOS = 200_000;
    private static final int BEATS_FOR_EACH_CHANCE = 8;

    private final SimulatedStore store;
    private final Caller caller;
    private final Fate fate;
    private long cutUntilNanos;
    private int cuts;

    /** No connection could be had, so nothing was sent. */
    static final class Unreachable extends IOException {
        private static final long serialVersionUID = 1L;

        Unreachable() {
            super("The store cannot be reached.");
        }

        /** A stack trace would cost more than the rest of the call. */
        @Override
        public synchronized Throwable fillInStackTrace() {
            return this;
        }
    }

    StoreLink(SimulatedStore store, Caller caller) {
        this.store = store;
        this.caller = caller;
        this.fate = store.fate;
    }

    void cutFor(long nanos) {
        cuts++;
        cutUntilNanos = Math.max(cutUntilNanos, fate.nanos() + nanos);
    }

    private boolean isOpen() {
        return caller.isAlive() && !store.isDown() && fate.nanos() >= cutUntilNanos;
    }

    <T> T call(Call kind, String verb, Object subject, Supplier<T> effect) throws IOException {
        boolean exposed = kind != Call.BEAT || (!fate.isCalm() && fate.oneIn(BEATS_FOR_EACH_CHANCE));
        if (exposed) caller.pause(kind);
        while (isOpen() && store.hangLeftNanos() > 0) caller.await(kind, store.hangLeftNanos());
        if (!isOpen()) throw new Unreachable();
        if (exposed && fate.strikes(Event.STORE_REQUEST_LOST)) throw lost(verb, subject);
        if (kind != Call.BEAT && fate.strikes(Event.STORE_REQUEST_IN_FLIGHT)) {
            store.schedule.after(Schedule.MILLISECOND << fate.below(13), () -> land(verb, subject, effect));
            throw lost(verb, subject);
        }
        fate.elapse(CALL_NANOS);
        T answer = effect.get();
        if (kind != Call.BEAT)
            fate.say(caller, "on the store:", verb, subject, "->", answer instanceof Boolean ? answer : "done");
        int cutsBefore = cuts;
        if (exposed) caller.pause(kind);
        if (!isOpen() || cuts != cutsBefore || (exposed && fate.strikes(Event.STORE_ANSWER_LOST)))
            throw lost(verb, subject);
        return answer;
    }

    private void land(String verb, Object subject, Supplier<?> effect) {
        if (store.isDown()) return;
        fate.count(Event.STORE_REQUEST_LANDED_LATE);
        fate.say("the store gets to an old request of", caller, "to", verb, subject);
        var unused = effect.get();
    }

    private IOException lost(String verb, Object subject) {
        if (caller.isAlive()) fate.say(caller, "on the store:", verb, subject, "-> no answer");
        return new IOException("The connection to the store was lost.");
    }
}
