package dev.maynard.acms.web.internal.signon;

import dev.maynard.acms.web.internal.signon.Accounts.Account;
import dev.maynard.acms.web.internal.signon.Terminals.Terminal;
import java.time.Duration;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AbstractAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.authentication.WebAuthenticationDetails;

/**
 * Ties a browser's sign-on to its user as that user was then. A session lasts as long as it is used, so without this a
 * disabled account, a withdrawn role or a stolen password would go on working.
 */
final class SessionWatch {
    /** Travels in the session, as the details of its {@link Authentication}. */
    private static final class Mark extends WebAuthenticationDetails {
        private static final long serialVersionUID = 1L;

        private final String login;
        private final Account account;
        /** False for a directory that salts the password anew at each read. */
        private final boolean hashIsSteady;

        private transient volatile @Nullable Long checkedAtNanos;

        Mark(Terminal terminal, String login, Account account, boolean hashIsSteady) {
            super(terminal.text(), null);
            this.login = login;
            this.account = account;
            this.hashIsSteady = hashIsSteady;
        }

        boolean fits(@Nullable Account now) {
            return now != null
                    && (hashIsSteady ? now.equals(account) : now.nameAndRoles().equals(account.nameAndRoles()));
        }
    }

    private final PasswordCheck passwords;
    private final Accounts accounts;
    private final long recheckNanos;
    private final LongSupplier nanoTime;

    SessionWatch(PasswordCheck passwords, Accounts accounts, Duration recheck, LongSupplier nanoTime) {
        this.passwords = passwords;
        this.accounts = accounts;
        this.recheckNanos = recheck.toNanos();
        this.nanoTime = nanoTime;
    }

    /** A stored hash that changed during the check was upgraded by it, or is a new password. A second check tells. */
    Authentication signOn(String user, String password, Terminal terminal) {
        passwords.refuseIfHeldBack(user, terminal);
        Account before = accounts.of(user);
        Authentication proven = passwords.check(user, password, terminal, Doorkeeper.SIGN_ON_FAILED);
        Account after = accounts.of(user);
        if (after != null && !after.equals(before)) {
            before = after;
            proven = passwords.checkAgain(user, password, terminal, Doorkeeper.SIGN_ON_FAILED);
            after = accounts.of(user);
        }
        if (before != null && proven instanceof AbstractAuthenticationToken token) {
            token.setDetails(new Mark(terminal, user, before, after == null || after.equals(before)));
        }
        return proven;
    }

    /** Reads the user at most once in each recheck interval. */
    boolean hasChanged(Authentication user) {
        if (!(user.getDetails() instanceof Mark mark)) return false;
        long now = nanoTime.getAsLong();
        Long checked = mark.checkedAtNanos;
        if (checked != null && now - checked < recheckNanos) return false;
        if (!mark.fits(accounts.of(mark.login))) return true;
        mark.checkedAtNanos = now;
        return false;
    }
}
