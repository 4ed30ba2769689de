package dev.maynard.testkit.simulator.resources;

import dev.maynard.testkit.simulator.chance.Event;
import dev.maynard.testkit.simulator.chance.Fate;
import java.util.function.Supplier;
import javax.transaction.xa.XAException;

/** One connection. A call on it can be lost on its way out or back, and the world moves on at both times. */
final class Link {
    final Server server;
    final Client client;
    private final Fate fate;
    private final String label;
    private final int generation;
    private final int clientGeneration;
    private boolean cut;
    private boolean inCall;

    Link(Server server, Client client, String label) {
        this.server = server;
        this.client = client;
        this.fate = server.fate;
        this.label = label;
        this.generation = server.generation;
        this.clientGeneration = client.generation();
        this.cut = server.isDown();
    }

    boolean isOpen() {
        return !cut && generation == server.generation && clientGeneration == client.generation() && client.isAlive();
    }

    void cut() {
        cut = true;
        server.reap();
    }

    /** Makes a call, and throws unless it succeeds. */
    void call(String verb, Object subject, Supplier<Answer> effect) throws XAException {
        ask(verb, subject, effect).throwIfError();
    }

    Answer ask(String verb, Object subject, Supplier<Answer> effect) {
        if (!client.isAlive()) return Answer.XAER_RMFAIL;
        if (inCall) fate.violated("Two calls are under way on one connection of " + label + ".");
        inCall = true;
        try {
            if (!survives(Event.REQUEST_LOST)) return lost(verb, subject, "the request is lost:");
            fate.elapse(server.callNanos);
            Answer answer = effect.get();
            fate.say(label, "on", server, verb, subject, "->", answer);
            return survives(Event.ANSWER_LOST) ? answer : lost(verb, subject, "the answer is lost:");
        } finally {
            inCall = false;
        }
    }

    private boolean survives(Event loss) {
        client.pause();
        if (isOpen() && fate.strikes(loss)) cut();
        return isOpen();
    }

    private Answer lost(String verb, Object subject, String how) {
        boolean likeArtemis = verb.equals("commit") && fate.oneIn(4);
        Answer answer = likeArtemis ? Answer.XA_RETRY : fate.oneOf(Answer.LOST_LINK);
        if (client.isAlive()) fate.say(label, "on", server, verb, subject, "->", how, answer);
        return answer;
    }
}
