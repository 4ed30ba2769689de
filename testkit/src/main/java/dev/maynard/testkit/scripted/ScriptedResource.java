package dev.maynard.testkit.scripted;

import java.util.ArrayDeque;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;
import org.jspecify.annotations.Nullable;

/**
 * An honest resource manager in memory, with faults on request. Any number of branches and threads may use it. Its
 * story has the votes, commits, rollbacks and forgets; starts, ends and scans would drown those.
 */
public final class ScriptedResource implements XAResource {
    /** The calls that a script can stand in for. */
    public enum Call {
        START,
        END,
        PREPARE,
        COMMIT,
        ROLLBACK,
        FORGET,
        RECOVER
    }

    /** Where a branch stands. */
    public enum Fate {
        WORKING,
        PREPARED,
        HEURISTIC,
        COMMITTED,
        ROLLED_BACK
    }

    /** Runs before a call takes effect. If it throws, the call has no effect. */
    public interface Script {
        void run(@Nullable Xid xid) throws Exception;
    }

    private record Branch(Xid xid, Fate fate) {}

    private final String name;
    private final Story story;
    private final Map<String, Branch> branches = new LinkedHashMap<>();
    private final Map<Call, Queue<Script>> once = new EnumMap<>(Call.class);
    private final Map<Call, Script> always = new EnumMap<>(Call.class);
    private volatile boolean readOnly;
    private volatile boolean down;

    public ScriptedResource(String name, Story story) {
        this.name = name;
        this.story = story;
    }

    public String name() {
        return name;
    }

    public ScriptedResource votingReadOnly() {
        readOnly = true;
        return this;
    }

    /** Scripts the next such call that has no script yet. */
    public synchronized ScriptedResource once(Call call, Script script) {
        once.computeIfAbsent(call, any -> new ArrayDeque<>()).add(script);
        return this;
    }

    public synchronized ScriptedResource always(Call call, Script script) {
        always.put(call, script);
        return this;
    }

    /** The next such call throws this code, and does to its branch what the code says. */
    public ScriptedResource failing(Call call, int code) {
        return once(call, xid -> {
            if (xid != null && code >= XAException.XA_HEURMIX && code <= XAException.XA_HEURHAZ) {
                set(xid, Fate.HEURISTIC);
            } else if (xid != null && code >= XAException.XA_RBBASE && code <= XAException.XA_RBEND) {
                set(xid, Fate.ROLLED_BACK);
            }
            throw new XAException(code);
        });
    }

    /** While it is down, every call fails with {@code XAER_RMFAIL}. */
    public void setDown(boolean isDown) {
        down = isDown;
    }

    /** Changes a branch behind the manager's back. */
    public synchronized void set(Xid xid, Fate fate) {
        branches.put(keyOf(xid), new Branch(xid, fate));
    }

    /** The fates of all the branches that it has seen, oldest first. */
    public synchronized List<Fate> fates() {
        return branches.values().stream().map(Branch::fate).toList();
    }

    @Override
    public void start(Xid xid, int flags) throws XAException {
        script(Call.START, xid, null);
        set(xid, Fate.WORKING);
    }

    @Override
    public void end(Xid xid, int flags) throws XAException {
        script(Call.END, xid, null);
    }

    @Override
    public int prepare(Xid xid) throws XAException {
        script(Call.PREPARE, xid, "prepare");
        move(xid, "prepare", readOnly ? Fate.COMMITTED : Fate.PREPARED, Fate.WORKING);
        story.add(name + " prepare: " + (readOnly ? "read-only" : "yes"));
        return readOnly ? XA_RDONLY : XA_OK;
    }

    @Override
    public void commit(Xid xid, boolean onePhase) throws XAException {
        String verb = onePhase ? "commit in one phase" : "commit";
        script(Call.COMMIT, xid, verb);
        move(xid, verb, Fate.COMMITTED, onePhase ? Fate.WORKING : Fate.PREPARED);
        story.add(name + " " + verb);
    }

    @Override
    public void rollback(Xid xid) throws XAException {
        script(Call.ROLLBACK, xid, "rollback");
        move(xid, "rollback", Fate.ROLLED_BACK, Fate.WORKING, Fate.PREPARED);
        story.add(name + " rollback");
    }

    @Override
    public void forget(Xid xid) throws XAException {
        script(Call.FORGET, xid, "forget");
        move(xid, "forget", null, Fate.HEURISTIC);
        story.add(name + " forget");
    }

    @Override
    public Xid[] recover(int flags) throws XAException {
        script(Call.RECOVER, null, null);
        synchronized (this) {
            return branches.values().stream()
                    .filter(branch -> branch.fate() == Fate.PREPARED || branch.fate() == Fate.HEURISTIC)
                    .map(Branch::xid)
                    .toArray(Xid[]::new);
        }
    }

    private synchronized void move(Xid xid, String verb, @Nullable Fate to, Fate... from) throws XAException {
        Branch branch = branches.get(keyOf(xid));
        if (branch == null || !List.of(from).contains(branch.fate())) {
            story.add(name + " " + verb + ": no such branch");
            throw new XAException(XAException.XAER_NOTA);
        }
        if (to == null) branches.remove(keyOf(xid));
        else set(xid, to);
    }

    private void script(Call call, @Nullable Xid xid, @Nullable String verb) throws XAException {
        try {
            if (down) throw new XAException(XAException.XAER_RMFAIL);
            Script script = scriptFor(call);
            if (script != null) script.run(xid);
        } catch (XAException | RuntimeException e) {
            if (verb != null) story.add(name + " " + verb + ": fails");
            throw e;
        } catch (Exception e) {
            throw new IllegalStateException("The script of " + name + " failed", e);
        }
    }

    private synchronized @Nullable Script scriptFor(Call call) {
        Queue<Script> queued = once.get(call);
        return queued == null || queued.isEmpty() ? always.get(call) : queued.remove();
    }

    private static String keyOf(Xid xid) {
        HexFormat hex = HexFormat.of();
        return xid.getFormatId() + ":" + hex.formatHex(xid.getGlobalTransactionId()) + ":"
                + hex.formatHex(xid.getBranchQualifier());
    }

    @Override
    public boolean isSameRM(XAResource other) {
        return this == other;
    }

    @Override
    public int getTransactionTimeout() {
        return 0;
    }

    @Override
    public boolean setTransactionTimeout(int seconds) {
        return false;
    }
}
