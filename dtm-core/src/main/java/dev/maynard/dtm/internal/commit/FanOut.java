package dev.maynard.dtm.internal.commit;

import dev.maynard.dtm.internal.environment.Clock;
import dev.maynard.dtm.internal.environment.Environment;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * Makes one call on each of several branches: side by side where the resources have shown themselves slow, and one after
 * another on the calling thread where they have not. It returns only when every call has.
 */
final class FanOut {
    private final Clock clock;
    private final Executor helpers;
    private final boolean enabled;

    /** By resource name, or by class for resources without one. */
    private final Map<Object, Pace> paces = new ConcurrentHashMap<>();

    private final HandOffs handOffs;

    FanOut(Environment environment, boolean enabled, HandOffs handOffs) {
        this.clock = environment.clock();
        this.helpers = environment.helpers();
        this.enabled = enabled;
        this.handOffs = handOffs;
    }

    /** Whether two or more of these calls are worth running side by side. */
    boolean pays(List<Enlistment> branches) {
        if (!enabled) return false;
        int slow = 0;
        boolean movable = false;
        for (int i = 0; i < branches.size(); i++) {
            Enlistment branch = branches.get(i);
            if (!paceOf(branch).isSlow()) continue;
            slow++;
            movable |= !branch.staysOnCallerThread();
        }
        return slow > 1 && movable && handOffs.areWorthTrying();
    }

    /** Makes a call on this thread, and learns from how long it takes. */
    void measure(Enlistment branch, Consumer<Enlistment> call) {
        long start = clock.nanos();
        call.accept(branch);
        paceOf(branch).record(clock.nanos() - start);
    }

    void each(List<Enlistment> branches, Consumer<Enlistment> call) {
        if (pays(branches)) {
            together(branches, call);
        } else {
            for (int i = 0; i < branches.size(); i++) measure(branches.get(i), call);
        }
    }

    /** For calls of which {@link #pays} has said yes. */
    void together(List<Enlistment> branches, Consumer<Enlistment> call) {
        sideBySide(branches, branch -> measure(branch, call), false);
    }

    /**
     * For rollbacks, which are not measured.
     *
     * @param urgent a branch may be stuck in a statement, and must not keep the others' locks waiting
     */
    void eachUnmeasured(List<Enlistment> branches, Consumer<Enlistment> call, boolean urgent) {
        if (branches.size() > 1 && (urgent || pays(branches))) sideBySide(branches, call, urgent);
        else branches.forEach(call);
    }

    private void sideBySide(List<Enlistment> branches, Consumer<Enlistment> call, boolean all) {
        List<Task> own = new ArrayList<>();
        List<Task> offered = new ArrayList<>();
        boolean ownIsSlow = false;
        for (Enlistment branch : branches) {
            boolean slow = all || paceOf(branch).isSlow();
            boolean movable = slow && !branch.staysOnCallerThread();
            (movable ? offered : own).add(new Task(branch, call));
            ownIsSlow |= slow && !movable;
        }
        if (!ownIsSlow && !offered.isEmpty()) own.add(offered.remove(0));
        for (Task task : offered) task.offer();
        for (Task task : own) task.run();
        // A helper that has not started by now would only make us wait.
        for (Task task : offered) task.run();
        for (Task task : offered) task.await();
    }

    private Pace paceOf(Enlistment branch) {
        Object key = branch.manager == null ? branch.xa.getClass() : branch.manager.name();
        Pace pace = paces.get(key);
        return pace != null ? pace : paces.computeIfAbsent(key, any -> new Pace());
    }

    /** Runs on whichever thread claims it first. */
    private final class Task implements Runnable {
        private final Enlistment branch;
        private final Consumer<Enlistment> call;
        private final Thread caller = Thread.currentThread();
        private final AtomicBoolean claimed = new AtomicBoolean();
        private volatile boolean isOffered;
        private volatile long offeredNanos;
        private volatile boolean awaited;
        private volatile boolean done;

        Task(Enlistment branch, Consumer<Enlistment> call) {
            this.branch = branch;
            this.call = call;
        }

        void offer() {
            offeredNanos = clock.nanos();
            isOffered = true;
            helpers.execute(this);
        }

        @Override
        public void run() {
            if (!claimed.compareAndSet(false, true)) return;
            try {
                long start = clock.nanos();
                call.accept(branch);
                if (isOffered) handOffs.record(start - offeredNanos, clock.nanos() - start);
            } finally {
                done = true;
                if (awaited) LockSupport.unpark(caller);
            }
        }

        void await() {
            awaited = true;
            boolean interrupted = false;
            while (!done) {
                LockSupport.park(this);
                interrupted |= Thread.interrupted();
            }
            if (interrupted) caller.interrupt();
        }
    }
}
