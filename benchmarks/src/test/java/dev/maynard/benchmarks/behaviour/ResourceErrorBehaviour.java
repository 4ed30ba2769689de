package dev.maynard.benchmarks.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import java.sql.SQLException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import javax.transaction.xa.XAException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the caller is told, and what the branches hear next, for each error at each step of a commit. */
abstract class ResourceErrorBehaviour extends Behaviour {
    private static final String ROLLED_BACK = "RollbackException";
    private static final String HEURISTIC_ROLLBACK = "HeuristicRollbackException";
    private static final String MIXED = "HeuristicMixedException";
    private static final String UNKNOWN = "OutcomeUnknownException";

    private final Branch faulty = branch();
    private final Branch sound = branch();
    private Exception error;

    ResourceErrorBehaviour(Subject subject) {
        super(subject);
    }

    /** The code is the name of a constant in {@link XAException}, or "0", or "unchecked". */
    private void failAt(String call, String code) throws Exception {
        error = switch (code) {
            case "0" -> new XAException("a driver that sets no code");
            case "unchecked" -> new IllegalArgumentException("a bug in the driver");
            default -> new XAException(XAException.class.getField(code).getInt(null));
        };
        faulty.failing(call, error);
    }

    /** Commits these branches, checks that what is thrown carries the resource's error, and names it. */
    private String commit(Branch... branches) throws Exception {
        begin(branches).registerSynchronization(synchronization("watcher"));
        Throwable thrown = catchThrowable(manager::commit);
        if (thrown != null) {
            List<Exception> suppressed = error instanceof XAException ? List.of(error) : List.of();
            assertThat(thrown.getCause()).isSameAs(difference("error-as-cause", error, null));
            assertThat(thrown.getSuppressed())
                    .containsExactlyElementsOf(thrown.getCause() == null ? suppressed : List.of());
        }
        assertThat(manager.getTransaction()).isNull();
        return nameOf(thrown);
    }

    @ParameterizedTest
    @ValueSource(strings = {"XA_RBROLLBACK", "XAER_RMERR", "XAER_RMFAIL", "unchecked"})
    void aFailedEndRollsEverythingBack(String code) throws Exception {
        failAt("end", code);

        assertThat(commit(sound, faulty)).isEqualTo(ROLLED_BACK);
        assertThat(sound.calls).endsWith("rollback");
        assertThat(faulty.calls).endsWith("rollback").doesNotContain("prepare");
    }

    @ParameterizedTest
    @ValueSource(strings = {"XAER_RMERR", "XAER_RMFAIL", "XAER_PROTO", "XAER_INVAL", "unchecked"})
    void aFailedPrepareRollsEverythingBack(String code) throws Exception {
        failAt("prepare", code);
        faulty.failing("rollback", new XAException(XAException.XAER_NOTA));

        assertThat(commit(sound, faulty)).isEqualTo(ROLLED_BACK);
        assertThat(sound.calls).endsWith("prepare", "rollback");
        assertThat(faulty.calls).endsWith("prepare", "rollback");
    }

    @ParameterizedTest
    @ValueSource(strings = {"XA_RBROLLBACK", "XA_RBDEADLOCK", "XA_RBINTEGRITY", "XAER_NOTA"})
    void aNoVoteRollsTheOthersBack(String code) throws Exception {
        failAt("prepare", code);

        assertThat(commit(sound, faulty)).isEqualTo(ROLLED_BACK);
        assertThat(sound.calls).endsWith("prepare", "rollback");
        assertThat(faulty.calls).endsWith(difference("rollback-after-refusal", "rollback", "prepare"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "XA_RETRY"})
    void anUnexpectedCodeFromPrepareCommitsNothing(String code) throws Exception {
        failAt("prepare", code);

        assertThat(commit(sound, faulty)).isEqualTo(difference("prepare-odd-code", ROLLED_BACK, MIXED));
        assertThat(sound.calls).endsWith("prepare", "rollback");
        assertThat(faulty.calls).endsWith(difference("prepare-odd-code", "rollback", "prepare"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"XA_RBROLLBACK", "XA_RBDEADLOCK", "XAER_RMERR", "XAER_PROTO", "XA_RETRY"})
    void aRefusedOnePhaseCommitIsARollback(String code) throws Exception {
        failAt("one-phase commit", code);

        assertThat(commit(faulty)).isEqualTo(ROLLED_BACK);
        assertThat(faulty.calls).endsWith(difference("rollback-after-refusal", "rollback", "one-phase commit"));
        assertThat(story).endsWith("watcher after: rolled back");
    }

    @Test
    void aOnePhaseCommitOfAForgottenBranchFails() throws Exception {
        failAt("one-phase commit", "XAER_NOTA");

        assertThat(commit(faulty)).isEqualTo(difference("one-phase-nota", ROLLED_BACK, MIXED));
    }

    @ParameterizedTest
    @ValueSource(strings = {"XAER_RMFAIL", "XAER_INVAL"})
    void aOnePhaseCommitWithALostAnswerIsNeverCalledARollback(String code) throws Exception {
        failAt("one-phase commit", code);

        assertThat(commit(faulty)).isEqualTo(difference("one-phase-unknown", UNKNOWN, MIXED));
        assertThat(story).endsWith("watcher after: " + difference("status-unknown", "unknown", "committed"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "unchecked"})
    void onlyMaynardReportsAOnePhaseCommitThatFailsWithNoCode(String code) throws Exception {
        failAt("one-phase commit", code);

        assertThat(commit(faulty)).isEqualTo(difference("one-phase-no-code", UNKNOWN, RETURNS));
    }

    @Test
    void aBranchThatRolledBackAtItsEndIsNoHazard() throws Exception {
        failAt("end", "XA_RBTIMEOUT");
        faulty.failing("one-phase commit", new XAException(XAException.XAER_NOTA));
        begin(faulty);

        assertThat(ending(manager::commit)).isEqualTo(ROLLED_BACK);
    }

    @Test
    void onlyMaynardTakesASerializationFailureForARollbackWhateverItsCode() throws Exception {
        failAt("one-phase commit", "XAER_RMFAIL");
        error.initCause(new SQLException("could not serialize access", "40001"));

        assertThat(commit(faulty)).isEqualTo(difference("one-phase-cause", ROLLED_BACK, MIXED));
    }

    @Test
    void onlyMaynardTakesALostConnectionForAnUnknownOutcomeWhateverItsCode() throws Exception {
        failAt("one-phase commit", "XAER_RMERR");
        error.initCause(new SQLException("connection lost", "08006"));

        assertThat(commit(faulty)).isEqualTo(difference("one-phase-cause", UNKNOWN, ROLLED_BACK));
    }

    @Test
    void aOnePhaseHeuristicCommitIsASuccess() throws Exception {
        failAt("one-phase commit", "XA_HEURCOM");

        assertThat(commit(faulty)).isEqualTo(RETURNS);
        assertThat(faulty.calls).endsWith("one-phase commit", "forget");
    }

    @Test
    void aOnePhaseHeuristicRollbackIsReportedAndForgotten() throws Exception {
        failAt("one-phase commit", "XA_HEURRB");

        assertThat(commit(faulty)).isEqualTo(difference("one-phase-heuristic", HEURISTIC_ROLLBACK, ROLLED_BACK));
        assertThat(faulty.calls).endsWith("one-phase commit", "forget");
        assertThat(story).endsWith("watcher after: rolled back");
    }

    @ParameterizedTest
    @ValueSource(strings = {"XA_HEURMIX", "XA_HEURHAZ"})
    void aMixedOnePhaseCommitIsReported(String code) throws Exception {
        failAt("one-phase commit", code);

        assertThat(commit(faulty)).isEqualTo(MIXED);
        assertThat(faulty.calls).endsWith(difference("forget", "forget", "one-phase commit"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"XAER_RMFAIL", "XA_RETRY"})
    void aResourceOutOfReachInPhaseTwoDoesNotFailTheCommit(String code) throws Exception {
        failAt("commit", code);
        faulty.survivesFailure = true;

        assertThat(commit(sound, faulty)).isEqualTo(RETURNS);
        assertThat(sound.calls).endsWith("commit");
        awaitCommitAttempts(difference("prompt-retry", 2, 1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"XAER_RMERR", "XAER_PROTO", "XAER_NOTA", "XAER_INVAL", "0"})
    void onlyMaynardCommitsABranchThatIsStillListedAfterAnUnclearError(String code) throws Exception {
        failAt("commit", code);
        faulty.survivesFailure = true;

        assertThat(commit(sound, faulty)).isEqualTo(difference("rescan", RETURNS, MIXED));
        awaitCommitAttempts(difference("rescan", 2, 1));
    }

    private void awaitCommitAttempts(int count) {
        await().atMost(Duration.ofMinutes(1))
                .pollInterval(Duration.ofMillis(10))
                .until(() -> Collections.frequency(faulty.calls, "commit") == count);
    }

    @ParameterizedTest
    @ValueSource(strings = {"XAER_RMERR", "XAER_PROTO", "XAER_NOTA", "XAER_INVAL", "0"})
    void aBranchThatIsGoneAfterAnUnclearErrorIsAHazard(String code) throws Exception {
        failAt("commit", code);

        assertThat(commit(sound, faulty)).isEqualTo(MIXED);
        assertThat(sound.calls).endsWith("commit");
    }

    @Test
    void onlyMaynardReportsABranchThatIsGoneAfterAnUncheckedException() throws Exception {
        failAt("commit", "unchecked");

        assertThat(commit(sound, faulty)).isEqualTo(difference("phase-two-unchecked", MIXED, RETURNS));
    }

    @Test
    void aHeuristicCommitIsASuccess() throws Exception {
        failAt("commit", "XA_HEURCOM");

        assertThat(commit(sound, faulty)).isEqualTo(RETURNS);
        assertThat(faulty.calls).endsWith(difference("forget", "forget", "commit"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"XA_HEURRB", "XA_HEURMIX", "XA_HEURHAZ"})
    void aHeuristicAfterAnotherBranchHasCommittedIsMixed(String code) throws Exception {
        failAt("commit", code);

        assertThat(commit(sound, faulty)).isEqualTo(MIXED);
        assertThat(faulty.calls).endsWith(difference("forget", "forget", "commit"));
        assertThat(story).endsWith("watcher after: " + difference("status-unknown", "unknown", "committed"));
    }

    @Test
    void aRollbackCodeAfterAnotherBranchHasCommittedIsMixed() throws Exception {
        failAt("commit", "XA_RBROLLBACK");

        assertThat(commit(sound, faulty)).isEqualTo(MIXED);
        assertThat(faulty.calls).endsWith("commit");
    }

    @ParameterizedTest
    @ValueSource(strings = {"XA_HEURRB", "XA_RBROLLBACK", "XAER_RMERR", "XAER_PROTO"})
    void onlyMaynardKeepsItsDecisionWhenTheFirstBranchDefiesIt(String code) throws Exception {
        failAt("commit", code);

        assertThat(commit(faulty, sound)).isEqualTo(difference("decision-stands", MIXED, ROLLED_BACK));
        assertThat(sound.calls).endsWith("prepare", difference("decision-stands", "commit", "rollback"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"XA_HEURRB", "XA_RBROLLBACK"})
    void whenEveryBranchRollsBackOnItsOwnTheCallerIsToldSo(String code) throws Exception {
        failAt("commit", code);
        Branch second = branch().failing("commit", error);

        assertThat(commit(faulty, second)).isEqualTo(difference("decision-stands", HEURISTIC_ROLLBACK, ROLLED_BACK));
        assertThat(story).endsWith("watcher after: rolled back");
    }

    @ParameterizedTest
    @ValueSource(strings = {"XAER_NOTA", "XAER_RMFAIL", "XA_RBROLLBACK", "XA_HEURRB", "unchecked"})
    void aFailedRollbackOfUnpreparedWorkIsStillARollback(String code) throws Exception {
        failAt("rollback", code);
        begin(faulty, sound);

        assertThat(ending(manager::rollback)).isEqualTo(RETURNS);
        assertThat(sound.calls).endsWith("rollback");
    }

    @ParameterizedTest
    @ValueSource(strings = {"XA_HEURCOM", "XA_HEURMIX", "XA_HEURHAZ"})
    void onlyMaynardReportsABranchThatDefiesARollback(String code) throws Exception {
        failAt("rollback", code);
        begin(faulty, sound);

        assertThat(ending(manager::rollback)).isEqualTo(difference("rollback-heuristic", "SystemException", RETURNS));
        assertThat(sound.calls).endsWith("rollback");
    }
}
