package dev.maynard.testkit.simulator.resources;

import dev.maynard.dtm.resource.Participant;
import dev.maynard.dtm.resource.ResourceManager;
import dev.maynard.testkit.simulator.chance.Event;
import dev.maynard.testkit.simulator.truth.Work;
import java.util.function.Function;
import javax.transaction.xa.Xid;

/** A branch of a named resource. It holds the manager to the promises of {@link Participant}. */
class PooledConnection extends BranchConnection implements Participant {
    private final ResourceManager manager;
    private boolean released;

    PooledConnection(Link link, Work work, ResourceManager manager) {
        super(link, work);
        this.manager = manager;
    }

    @Override
    public final ResourceManager resourceManager() {
        return manager;
    }

    @Override
    public final String serverIdentity() {
        return server.identity;
    }

    @Override
    final Answer ask(String verb, Xid xid, Function<Holding, Answer> effect) {
        requireHeld(verb);
        return super.ask(verb, xid, effect);
    }

    @Override
    public final void abandon() {
        requireHeld("abandon");
        if (!link.isOpen()) return;
        fate.count(Event.CALL_ABANDONED);
        fate.say("the connection of", work, "is cut, to break off its call");
        link.cut();
    }

    @Override
    public final void release(boolean finished) {
        requireHeld("release");
        released = true;
        if (finished && work.isUnprepared() && link.isOpen()) {
            fate.violated("The connection of " + work + " went back to its pool with its work still open.");
        }
        if (!finished) link.cut();
    }

    private void requireHeld(String call) {
        if (released) fate.violated("The connection of " + work + " got '" + call + "' after its release.");
    }

    @Override
    public final boolean isOwed() {
        return !released;
    }
}
