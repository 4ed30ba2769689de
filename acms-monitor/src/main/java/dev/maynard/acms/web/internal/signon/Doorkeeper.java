package dev.maynard.acms.web.internal.signon;

import dev.maynard.acms.access.Caller;
import dev.maynard.acms.internal.desk.FrontDesk;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.outcome.TaskException.Reason;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.AuthenticationServiceException;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.authentication.WebAuthenticationDetails;

/**
 * Tells the web agents who is calling, and checks passwords for them. All checks share one count of failures, and each
 * failure is audited. A check throws {@link BadCredentialsException}, {@link TooManyAttempts}, or {@link
 * AuthenticationServiceException} if the users cannot be read. Their messages are fit to show.
 */
public final class Doorkeeper {
    static final String SIGN_ON_FAILED = "sign-on-failed";
    private static final String CONFIRMATION_FAILED = "password-failed";

    /**
     * The limits on signing on.
     *
     * @param recheck how long a session, or a password that is sent with every request, passes without a look at its user
     * @param maxFailures how many wrong passwords a user at a terminal may send before being held back
     * @param addressesAreTrue false if the server takes addresses from headers without having been told to
     */
    public record Rules(Duration recheck, int maxFailures, boolean addressesAreTrue) {}

    private final FrontDesk desk;
    private final Users users;
    private final boolean addressesAreTrue;
    private final Terminals terminals = new Terminals();
    private final PasswordCheck passwords;
    private final RecentPasswords recent;
    private final SessionWatch sessions;

    public Doorkeeper(FrontDesk desk, Users users, Rules rules, LongSupplier nanoTime) {
        this.desk = desk;
        this.users = users;
        this.addressesAreTrue = rules.addressesAreTrue();
        this.passwords = new PasswordCheck(users, desk, rules.maxFailures(), nanoTime);
        Accounts accounts = new Accounts(users, passwords);
        this.recent = new RecentPasswords(passwords, accounts, desk, rules.recheck(), nanoTime);
        this.sessions = new SessionWatch(passwords, accounts, rules.recheck(), nanoTime);
    }

    /**
     * Whom the filter chain let in, or null if that is nobody in particular. A session whose user has changed since
     * the sign-on page is ended here.
     *
     * @throws TaskException as UNAVAILABLE, if that user cannot be read
     */
    public @Nullable Caller caller(HttpServletRequest request) {
        Authentication user = SecurityContextHolder.getContext().getAuthentication();
        if (user == null || !user.isAuthenticated() || user instanceof AnonymousAuthenticationToken) return null;
        try {
            if (!sessions.hasChanged(user)) return caller(user, request);
        } catch (AuthenticationServiceException e) {
            throw new TaskException(Reason.UNAVAILABLE, "Your sign-on cannot be checked just now. Nothing was run.");
        }
        HttpSession session = request.getSession(false);
        if (session != null) session.invalidate();
        String terminal = terminals.of(request.getRemoteAddr()).text();
        desk.audit("sign-off", user.getName(), terminal, "", "The user's password, roles or account changed.");
        return null;
    }

    /**
     * The user's name and roles, at the request's terminal.
     *
     * @throws TaskException as FORBIDDEN, if the user has no name that could own a key or a conversation
     */
    public Caller caller(Authentication user, HttpServletRequest request) {
        String name = user.getName();
        if (name == null || !PasswordCheck.isName(name)) {
            throw new TaskException(
                    Reason.FORBIDDEN, "A user needs a name of 1 to " + PasswordCheck.MAX_NAME_LENGTH + " characters.");
        }
        String prefix = users.rolePrefix();
        List<String> roles = new ArrayList<>();
        for (GrantedAuthority granted : users.hierarchy().getReachableGrantedAuthorities(user.getAuthorities())) {
            String authority = granted.getAuthority();
            if (authority != null && authority.startsWith(prefix)) roles.add(authority.substring(prefix.length()));
        }
        Caller caller = Caller.named(name, roles);
        InetAddress address = terminals.of(request.getRemoteAddr()).address();
        return address != null && addressesAreTrue ? caller.at(address) : caller;
    }

    /** Checks a password that the caller gave again, always in full, and returns the caller marked as confirmed. */
    public Caller confirm(Caller caller, String password, HttpServletRequest request) {
        Authentication proven =
                passwords.confirm(caller.name(), password, terminals.of(request.getRemoteAddr()), CONFIRMATION_FAILED);
        if (!caller.name().equals(proven.getName())) throw new BadCredentialsException(PasswordCheck.WRONG);
        return caller.withPasswordConfirmed();
    }

    /** Checks a password that comes with every request, in full only now and then. */
    public Authentication recognize(String user, String password, HttpServletRequest request) {
        return recent.check(user, password, terminals.of(request.getRemoteAddr()));
    }

    /** For a sign-on page: checks a name and a password in full. A success is the caller's to audit. */
    public AuthenticationManager signOnManager() {
        return claim -> sessions.signOn(
                claim.getName(),
                claim.getCredentials() instanceof String password ? password : "",
                terminals.of(
                        claim.getDetails() instanceof WebAuthenticationDetails web ? web.getRemoteAddress() : null));
    }
}
