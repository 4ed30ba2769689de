package dev.maynard.acms.web.internal.signon;

import dev.maynard.acms.internal.Names;
import dev.maynard.acms.internal.desk.FrontDesk;
import dev.maynard.acms.web.internal.signon.Terminals.Terminal;
import java.text.Normalizer;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;
import org.springframework.security.authentication.AccountStatusException;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.AuthenticationServiceException;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.web.authentication.WebAuthenticationDetails;

/**
 * The slow check of a password, with its limits. Failures are counted three ways: for a user at a terminal, against
 * guessing; for a terminal, against one guess at many users; and for a user, against guesses from many terminals.
 */
final class PasswordCheck {
    static final int MAX_NAME_LENGTH = 255;
    static final int MAX_PASSWORD_LENGTH = 1024;
    static final int MAX_WAIT_SECONDS = 10;
    static final String WRONG = "The user name or the password is wrong.";

    private static final int MAX_CONFIRMING = 1000;
    private static final System.Logger LOG = System.getLogger(PasswordCheck.class.getName());
    private static final Pattern MARKS = Pattern.compile("\\p{M}+");

    private final Users users;
    private final FrontDesk desk;
    private final int maxFailures;
    private final Allowance byUserAtTerminal;
    private final Allowance byTerminal;
    private final Allowance byUser;
    private final Allowance reports;
    private final RecentlyUsed<String, Semaphore> confirming =
            new RecentlyUsed<>(MAX_CONFIRMING, () -> new Semaphore(1, true));

    /** A hash takes a core for a tenth of a second, and the tasks need the cores too. */
    private final Semaphore hashing =
            new Semaphore(Math.max(4, Runtime.getRuntime().availableProcessors()), true);

    PasswordCheck(Users users, FrontDesk desk, int maxFailures, LongSupplier nanoTime) {
        this.users = users;
        this.desk = desk;
        this.maxFailures = maxFailures;
        byUserAtTerminal = new Allowance(maxFailures, Duration.ofSeconds(5), nanoTime);
        byTerminal = new Allowance(10 * maxFailures, Duration.ofSeconds(1), nanoTime);
        byUser = new Allowance(10 * maxFailures, Duration.ofSeconds(1), nanoTime);
        reports = new Allowance(1, Duration.ofMinutes(1), nanoTime);
    }

    /** Call this before any faster check, or that check would tell a guesser who is held back when a guess is right. */
    void refuseIfHeldBack(String user, Terminal terminal) {
        refuseFor(byUserAtTerminal.nanosToWait(pair(user, terminal)), user, terminal);
    }

    /**
     * @param event what the audit trail calls a failure
     * @throws AuthenticationException with a message that does not tell whether the user exists
     */
    Authentication check(String user, String password, Terminal terminal, String event) {
        String pair = pair(user, terminal);
        // Taken first and given back, so that guesses which arrive together are counted too.
        refuseFor(byUserAtTerminal.take(pair), user, terminal);
        try {
            Authentication proven = inTurn(user, password, terminal, event, true);
            byUserAtTerminal.giveBack(pair);
            return proven;
        } catch (AuthenticationServiceException e) {
            byUserAtTerminal.giveBack(pair);
            throw e;
        }
    }

    /**
     * For a user who is signed on. A check counts as a failure until it ends, so these take turns: otherwise enough
     * right passwords at once would hold their user back.
     */
    Authentication confirm(String user, String password, Terminal terminal, String event) {
        Semaphore turn = confirming.obtain(pair(user, terminal));
        await(turn);
        try {
            return check(user, password, terminal, event);
        } finally {
            turn.release();
        }
    }

    /** For a password that was right at this terminal a moment ago, and so is no guess. */
    Authentication checkAgain(String user, String password, Terminal terminal, String event) {
        return inTurn(user, password, terminal, event, false);
    }

    private Authentication inTurn(String user, String password, Terminal terminal, String event, boolean limited) {
        await(hashing);
        try {
            if (limited) {
                long wait = Math.max(byTerminal.nanosToWait(terminal.network()), byUser.nanosToWait(folded(user)));
                refuseFor(wait, user, terminal);
            }
            return ask(user, password, terminal, event);
        } finally {
            hashing.release();
        }
    }

    private static void await(Semaphore turn) {
        try {
            if (turn.tryAcquire(MAX_WAIT_SECONDS, TimeUnit.SECONDS)) return;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        throw new AuthenticationServiceException("Too many users are signing on at once.");
    }

    private Authentication ask(String user, String password, Terminal terminal, String event) {
        String why;
        try {
            AuthenticationManager manager = users.manager().get();
            if (manager == null) {
                why = "the application has no UserDetailsService or AuthenticationManager";
            } else if (!isName(user) || password.length() > MAX_PASSWORD_LENGTH) {
                why = "no user can have such a name or password";
            } else {
                UsernamePasswordAuthenticationToken claim =
                        UsernamePasswordAuthenticationToken.unauthenticated(user, password);
                claim.setDetails(new WebAuthenticationDetails(terminal.text(), null));
                Authentication proven = manager.authenticate(claim);
                if (proven != null && proven.isAuthenticated()) return proven;
                why = "nothing vouched for the user";
            }
        } catch (AuthenticationServiceException e) {
            throw outOfOrder(e);
        } catch (AccountStatusException e) {
            why = "the account is disabled, locked or expired";
        } catch (AuthenticationException e) {
            why = "wrong name or password";
        } catch (RuntimeException e) {
            throw outOfOrder(e);
        }
        byTerminal.take(terminal.network());
        byUser.take(folded(user));
        desk.audit(event, Names.oneLine(user, MAX_NAME_LENGTH), terminal.text(), "", why);
        throw new BadCredentialsException(WRONG);
    }

    /** PostgreSQL answers a zero character with an error, which would pass for an outage. */
    static boolean isName(String user) {
        return !user.isBlank() && user.length() <= MAX_NAME_LENGTH && user.indexOf('\0') < 0;
    }

    AuthenticationServiceException outOfOrder(RuntimeException cause) {
        if (reports.take("out of order") == 0) {
            LOG.log(System.Logger.Level.ERROR, "Passwords cannot be checked, so sign-ons are refused.", cause);
        }
        return new AuthenticationServiceException("Passwords cannot be checked just now.", cause);
    }

    private void refuseFor(long nanosToWait, String user, Terminal terminal) {
        if (nanosToWait == 0) return;
        // A refusal costs its sender nothing, so it must not cost the audit trail a row each time.
        if (reports.take(terminal.network()) == 0) {
            desk.audit(
                    "sign-on-held-back",
                    Names.oneLine(user, MAX_NAME_LENGTH),
                    terminal.text(),
                    "",
                    "after " + maxFailures + " or more failures");
        }
        throw new TooManyAttempts(nanosToWait);
    }

    private static String pair(String user, Terminal terminal) {
        return terminal.network() + " " + folded(user);
    }

    /** Many directories take other case, accents or padding for the same name. */
    private static String folded(String user) {
        String name = user.strip();
        if (name.length() > MAX_NAME_LENGTH) name = name.substring(0, MAX_NAME_LENGTH);
        if (name.chars().anyMatch(unit -> unit > 0x7F)) {
            name = MARKS.matcher(Normalizer.normalize(name, Normalizer.Form.NFKD))
                    .replaceAll("");
        }
        return name.toLowerCase(Locale.ROOT);
    }
}
