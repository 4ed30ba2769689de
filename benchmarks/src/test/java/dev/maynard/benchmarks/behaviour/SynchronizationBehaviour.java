package dev.maynard.benchmarks.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.transaction.RollbackException;
import jakarta.transaction.Status;
import jakarta.transaction.Transaction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Ordinary and interposed synchronizations. */
abstract class SynchronizationBehaviour extends Behaviour {
    SynchronizationBehaviour(Subject subject) {
        super(subject);
    }

    @Test
    void interposedCallbacksRunInsideOrdinaryOnesAndBranchesEndInsideBoth() throws Exception {
        Transaction transaction = begin(branch());
        registry.registerInterposedSynchronization(synchronization("interposed"));
        transaction.registerSynchronization(synchronization("ordinary"));

        manager.commit();

        assertThat(story)
                .containsExactly(
                        "start",
                        "ordinary before",
                        "interposed before",
                        "end",
                        "one-phase commit",
                        "interposed after: committed",
                        "ordinary after: committed");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void callbacksOfOneKindHaveAFixedOrder(boolean interposed) throws Exception {
        Transaction transaction = begin();
        for (String name : List.of("a", "b")) {
            if (interposed) {
                registry.registerInterposedSynchronization(synchronization(name));
            } else {
                transaction.registerSynchronization(synchronization(name));
            }
        }

        manager.commit();

        assertThat(story).containsExactly("a before", "b before", "b after: committed", "a after: committed");
    }

    @Test
    void aRollbackCallsOnlyAfterCompletion() throws Exception {
        begin().registerSynchronization(synchronization("a"));
        manager.rollback();

        assertThat(story).containsExactly("a after: rolled back");
    }

    @Test
    void aMarkedTransactionSkipsBeforeCompletion() throws Exception {
        begin().registerSynchronization(synchronization("a"));
        manager.setRollbackOnly();

        assertThatThrownBy(manager::commit).isInstanceOf(RollbackException.class);
        assertThat(story).containsExactly("a after: rolled back");
    }

    @Test
    void aFailureBeforeCompletionRollsBackAndIsTheCause() throws Exception {
        RuntimeException failure = new IllegalArgumentException("flush failed");
        Transaction transaction = begin(branch());
        transaction.registerSynchronization(synchronization("a", throwing(failure), NOTHING));
        transaction.registerSynchronization(synchronization("b"));

        assertThatThrownBy(manager::commit)
                .isInstanceOf(RollbackException.class)
                .cause()
                .isSameAs(failure);

        assertThat(story)
                .contains("rollback", "a after: rolled back", "b after: rolled back")
                .doesNotContain("b before");
    }

    @Test
    void markingBeforeCompletionRollsBack() throws Exception {
        Transaction transaction = begin(branch());
        transaction.registerSynchronization(synchronization("a", manager::setRollbackOnly, NOTHING));
        transaction.registerSynchronization(synchronization("b"));

        assertThatThrownBy(manager::commit).isInstanceOf(RollbackException.class);

        assertThat(story).contains("rollback", "a after: rolled back", "b after: rolled back");
        assertThat(story.contains("b before")).isEqualTo(difference("marked-midway", false, true));
    }

    @Test
    void aFailureAfterCompletionReachesNeitherTheCallerNorOtherCallbacks() throws Exception {
        Transaction transaction = begin();
        for (String name : List.of("a", "b")) {
            transaction.registerSynchronization(
                    synchronization(name, NOTHING, throwing(new IllegalArgumentException("expected"))));
        }

        manager.commit();

        assertThat(story).contains("a after: committed", "b after: committed");
    }

    @Test
    void beforeCompletionMayEnlistAndRegisterBothKinds() throws Exception {
        Transaction transaction = begin();
        transaction.registerSynchronization(synchronization(
                "flush",
                () -> {
                    transaction.enlistResource(branch());
                    registry.registerInterposedSynchronization(synchronization("interposed"));
                    transaction.registerSynchronization(synchronization("ordinary"));
                },
                NOTHING));

        manager.commit();

        assertThat(story)
                .startsWith("flush before", "start", "ordinary before", "interposed before", "end", "one-phase commit")
                .contains("ordinary after: committed", "interposed after: committed");
    }

    @Test
    void anInterposedCallbackMayRegisterAnother() throws Exception {
        begin();
        registry.registerInterposedSynchronization(
                synchronization("a", () -> registry.registerInterposedSynchronization(synchronization("b")), NOTHING));

        manager.commit();

        assertThat(story).startsWith("a before", "b before").contains("b after: committed");
    }

    @Test
    void anInterposedCallbackIsTooLateToRegisterAnOrdinaryOne() throws Exception {
        Transaction transaction = begin();
        registry.registerInterposedSynchronization(synchronization(
                "a",
                () -> story.add(ending(() -> transaction.registerSynchronization(synchronization("late")))),
                NOTHING));

        manager.commit();

        assertThat(story).containsExactly("a before", "IllegalStateException", "a after: committed");
    }

    @Test
    void afterCompletionIsTooLateToRegisterOrEnlist() throws Exception {
        Transaction transaction = begin();
        transaction.registerSynchronization(synchronization("a", NOTHING, () -> {
            story.add(ending(() -> transaction.registerSynchronization(synchronization("late"))));
            story.add(ending(() -> registry.registerInterposedSynchronization(synchronization("late"))));
            story.add(ending(() -> transaction.enlistResource(branch())));
        }));

        manager.commit();

        assertThat(story)
                .containsExactly(
                        "a before",
                        "a after: committed",
                        "IllegalStateException",
                        "IllegalStateException",
                        "IllegalStateException");
    }

    @Test
    void aMarkedTransactionTakesNoOrdinarySynchronization() throws Exception {
        Transaction transaction = begin();
        manager.setRollbackOnly();

        assertThatThrownBy(() -> transaction.registerSynchronization(synchronization("a")))
                .isInstanceOf(RollbackException.class);
    }

    @Test
    void onlyMaynardTakesAnInterposedSynchronizationWhenMarked() throws Exception {
        begin();
        manager.setRollbackOnly();

        story.add(ending(() -> registry.registerInterposedSynchronization(synchronization("a"))));
        manager.rollback();

        assertThat(story)
                .isEqualTo(difference(
                        "interposed-when-marked",
                        List.of(RETURNS, "a after: rolled back"),
                        List.of("RollbackException")));
    }

    @Test
    void beforeCompletionRunsInTheTransactionThatIsCommitting() throws Exception {
        List<Object> seen = new ArrayList<>();
        Transaction transaction = begin();
        transaction.registerSynchronization(synchronization(
                "a", () -> seen.addAll(Arrays.asList(manager.getTransaction(), manager.getStatus())), NOTHING));

        manager.commit();

        assertThat(seen).containsExactly(transaction, Status.STATUS_ACTIVE);
    }

    @Test
    void onlyMaynardLendsTheContextToACommitFromOutside() throws Exception {
        Transaction transaction = begin();
        transaction.registerSynchronization(synchronization(
                "a", () -> story.add("in it: " + transaction.equals(manager.getTransaction())), NOTHING));
        manager.suspend();

        transaction.commit();

        assertThat(story).contains("in it: " + difference("callback-context", true, false));
        assertThat(manager.getStatus()).isEqualTo(Status.STATUS_NO_TRANSACTION);
    }

    @Test
    void afterCompletionSeesTheOutcomeAsTheThreadsStatus() throws Exception {
        List<Object> seen = new ArrayList<>();
        begin();
        registry.putResource("key", "value");
        registry.registerInterposedSynchronization(synchronization("a", NOTHING, () -> {
            seen.add(manager.getStatus());
            seen.add(answer(() -> registry.getResource("key")));
        }));

        manager.commit();

        assertThat(seen)
                .containsExactly(
                        Status.STATUS_COMMITTED, difference("registry-after-end", "value", "IllegalStateException"));
    }

    @Test
    void afterCompletionMaySuspendAndRunAnotherTransaction() throws Exception {
        begin().registerSynchronization(synchronization("a", NOTHING, () -> {
            Transaction finished = manager.suspend();
            begin(branch());
            manager.commit();
            manager.resume(finished);
            story.add("resumed");
        }));

        manager.commit();

        assertThat(story).endsWith("one-phase commit", "resumed");
        assertThat(manager.getStatus()).isEqualTo(Status.STATUS_NO_TRANSACTION);
    }
}
