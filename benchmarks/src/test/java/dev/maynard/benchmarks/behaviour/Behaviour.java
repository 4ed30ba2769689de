package dev.maynard.benchmarks.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import jakarta.transaction.Transaction;
import jakarta.transaction.TransactionManager;
import jakarta.transaction.TransactionSynchronizationRegistry;
import jakarta.transaction.UserTransaction;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;

/** The words that the suite's tests are written in. */
abstract class Behaviour {
    static final String RETURNS = "returns";
    static final ThrowingCallable NOTHING = () -> {};

    private static final Map<Integer, String> OUTCOMES = Map.of(
            Status.STATUS_COMMITTED, "committed",
            Status.STATUS_ROLLEDBACK, "rolled back",
            Status.STATUS_UNKNOWN, "unknown");

    final TransactionManager manager;
    final UserTransaction user;
    final TransactionSynchronizationRegistry registry;
    final List<String> story = new CopyOnWriteArrayList<>();
    private final boolean isMaynard;

    Behaviour(Subject subject) {
        manager = subject.manager();
        user = subject.user();
        registry = subject.registry();
        isMaynard = subject.isMaynard();
    }

    @AfterEach
    void leaveTheThreadClean() throws Exception {
        manager.setTransactionTimeout(0);
        if (manager.getStatus() != Status.STATUS_NO_TRANSACTION) {
            manager.rollback();
        }
    }

    /** What to expect where the two differ on purpose. The id names an entry in docs/narayana-differences.md. */
    <T> T difference(String id, T maynard, T narayana) {
        assertThat(maynard).as("the two sides of " + id).isNotEqualTo(narayana);
        return isMaynard ? maynard : narayana;
    }

    Branch branch() {
        return new Branch(story);
    }

    Transaction begin(Branch... branches) throws Exception {
        manager.begin();
        Transaction transaction = manager.getTransaction();
        for (Branch branch : branches) {
            assertThat(transaction.enlistResource(branch)).isTrue();
        }
        return transaction;
    }

    /** {@link #RETURNS}, or the simple name of what the call threw. */
    static String ending(ThrowingCallable call) {
        return nameOf(catchThrowable(call));
    }

    /** What the call returned, as text, or the simple name of what it threw. */
    static String answer(Callable<?> call) {
        try {
            return String.valueOf(call.call());
        } catch (Exception e) {
            return nameOf(e);
        }
    }

    static String nameOf(Throwable thrown) {
        return thrown == null ? RETURNS : thrown.getClass().getSimpleName();
    }

    static <T> T onAnotherThread(Callable<T> work) throws Exception {
        FutureTask<T> task = new FutureTask<>(work);
        new Thread(task).start();
        return task.get(1, TimeUnit.MINUTES);
    }

    Synchronization synchronization(String name) {
        return synchronization(name, NOTHING, NOTHING);
    }

    /** Adds each callback to the story, and then runs its action. */
    Synchronization synchronization(String name, ThrowingCallable before, ThrowingCallable after) {
        return new Synchronization() {
            @Override
            public void beforeCompletion() {
                story.add(name + " before");
                run(before);
            }

            @Override
            public void afterCompletion(int status) {
                story.add(name + " after: " + OUTCOMES.getOrDefault(status, "status " + status));
                run(after);
            }
        };
    }

    static ThrowingCallable throwing(RuntimeException failure) {
        return () -> {
            throw failure;
        };
    }

    private static void run(ThrowingCallable action) {
        Throwable thrown = catchThrowable(action);
        if (thrown != null) {
            throw thrown instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(thrown);
        }
    }
}
