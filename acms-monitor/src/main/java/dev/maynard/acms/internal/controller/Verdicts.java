package dev.maynard.acms.internal.controller;

import dev.maynard.acms.internal.Names;
import dev.maynard.acms.outcome.FieldError;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.outcome.TaskException.Reason;
import dev.maynard.acms.procedure.Refusal;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLTransientConnectionException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What an exception means for a run, and for its user. */
public final class Verdicts {
    private static final Logger LOG = LoggerFactory.getLogger(Verdicts.class);
    private static final int MAX_CAUSES = 32;
    private static final Duration SOON = Duration.ofSeconds(1);
    private static final Duration LATER = Duration.ofSeconds(5);
    private static final Set<Reason> PASSED_ON = Set.of(Reason.REFUSED, Reason.BUSY, Reason.UNAVAILABLE);

    private static final int MARIADB_ROW_CHANGED = 1020;
    private static final int MARIADB_LOCK_TIMEOUT = 1205;

    private Verdicts() {}

    /** The exception, or the first of its causes, that is of the type. */
    static <T> Optional<T> find(Throwable thrown, Class<T> type) {
        return causes(thrown).filter(type::isInstance).map(type::cast).findFirst();
    }

    private static Stream<Throwable> causes(Throwable thrown) {
        return Stream.iterate(thrown, Objects::nonNull, Throwable::getCause).limit(MAX_CAUSES);
    }

    private static boolean hasSql(Throwable thrown, java.util.function.BiPredicate<String, SQLException> test) {
        return causes(thrown)
                .anyMatch(cause -> cause instanceof SQLException e && test.test(String.valueOf(e.getSQLState()), e));
    }

    /** A deadlock or a serialization failure: the same work may well succeed in a new transaction. */
    static boolean isConflict(Throwable thrown) {
        return hasSql(
                        thrown,
                        (state, e) -> state.equals("40001")
                                || state.equals("40P01")
                                || state.equals("90131")
                                || (state.equals("HY000") && e.getErrorCode() == MARIADB_ROW_CHANGED))
                || find(thrown, javax.transaction.xa.XAException.class)
                        .filter(e -> e.errorCode == javax.transaction.xa.XAException.XA_RBDEADLOCK)
                        .isPresent();
    }

    static boolean isLockTimeout(Throwable thrown) {
        return hasSql(
                thrown,
                (state, e) -> state.equals("55P03")
                        || state.equals("HYT00")
                        || (state.equals("HY000") && e.getErrorCode() == MARIADB_LOCK_TIMEOUT));
    }

    private static boolean isOutage(Throwable thrown) {
        return hasSql(
                thrown,
                (state, e) -> state.startsWith("08")
                        || state.startsWith("57P")
                        || e instanceof SQLTransientConnectionException
                        || e instanceof SQLNonTransientConnectionException);
    }

    static TaskException busy(String message, @Nullable Throwable cause) {
        return new TaskException(Reason.BUSY, message, List.of(), SOON, cause);
    }

    static TaskException unavailable(String message, @Nullable Throwable cause) {
        return new TaskException(Reason.UNAVAILABLE, message, List.of(), LATER, cause);
    }

    static TaskException unknown(String why, @Nullable Throwable cause) {
        return new TaskException(
                Reason.OUTCOME_UNKNOWN,
                why + " The task may or may not have taken effect. If it had a key, send it again with that key.",
                List.of(),
                LATER,
                cause);
    }

    /**
     * Judges what a run threw. The cause of a failure goes to the log, under a reference that the user is given.
     *
     * @param refusals the exceptions that the application counts as refusals
     */
    static TaskException judge(Throwable thrown, List<Class<? extends Exception>> refusals, Object subject) {
        if (thrown instanceof Abort abort) return abort.verdict;
        if (thrown instanceof TaskException inner && PASSED_ON.contains(inner.reason())) return inner;
        Optional<Throwable> refusal = causes(thrown)
                .filter(cause -> cause instanceof Refusal || refusals.stream().anyMatch(type -> type.isInstance(cause)))
                .findFirst();
        if (refusal.isPresent()) return refused(refusal.get());
        if (isConflict(thrown)) return busy("The task kept colliding with others. Try again.", thrown);
        if (isLockTimeout(thrown)) return busy("The task waited too long for a lock. Try again.", thrown);
        if (isOutage(thrown)) {
            LOG.warn("{} cannot reach a database: {}", subject, Names.oneLine(thrown.toString(), 500));
            return unavailable("A database is out of reach. Try again.", thrown);
        }
        String reference =
                HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextInt());
        LOG.error("{} failed, reference {}", subject, reference, thrown);
        return new TaskException(
                Reason.FAILED,
                "The request failed and was rolled back. The server's log has the cause, under reference " + reference
                        + ".",
                List.of(),
                null,
                thrown);
    }

    /** Runs the monitor's own work outside a task, and judges its failure in the same way. */
    public static <T extends @Nullable Object> T judged(String subject, Callable<T> work) {
        try {
            return work.call();
        } catch (TaskException e) {
            throw e;
        } catch (Exception e) {
            throw judge(e, List.of(), subject);
        }
    }

    private static TaskException refused(Throwable refusal) {
        String message = Objects.requireNonNullElse(refusal.getMessage(), "The request was refused.");
        Optional<String> field = refusal instanceof Refusal own ? own.field() : Optional.empty();
        return new TaskException(
                Reason.REFUSED,
                message,
                field.map(name -> new FieldError(name, message)).stream().toList(),
                null,
                refusal);
    }
}
