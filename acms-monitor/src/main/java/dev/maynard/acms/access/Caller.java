package dev.maynard.acms.access;

import static java.util.Objects.requireNonNull;

import java.net.InetAddress;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Who submits a task. The monitor believes the agent that says so, and checks no password itself. */
public final class Caller {
    /** The role that sees every menu and task, and may run none, whatever other roles come with it. */
    public static final String AUDITOR = "MAYNARD_AUDITOR";

    private static final int MAX_NAME_LENGTH = 255;

    private final String name;
    private final Set<String> roles;
    private final @Nullable InetAddress terminal;
    private final boolean passwordConfirmed;

    private Caller(String name, Set<String> roles, @Nullable InetAddress terminal, boolean passwordConfirmed) {
        this.name = name;
        this.roles = roles;
        this.terminal = terminal;
        this.passwordConfirmed = passwordConfirmed;
    }

    public static Caller named(String name, String... roles) {
        return named(name, List.of(roles));
    }

    /** The name, of up to 255 characters, owns the caller's keys and conversations. Letter case counts. */
    public static Caller named(String name, Collection<String> roles) {
        if (name.isBlank() || name.length() > MAX_NAME_LENGTH) {
            throw new IllegalArgumentException("A user's name must have 1 to " + MAX_NAME_LENGTH
                    + " characters, not all of them spaces. This one has " + name.length() + ".");
        }
        return new Caller(name, Set.copyOf(roles), null, false);
    }

    /** The same caller, at the terminal with this address. */
    public Caller at(InetAddress address) {
        return new Caller(name, roles, requireNonNull(address, "The address is null."), passwordConfirmed);
    }

    /** The same caller, who has given the password again for this very request. */
    public Caller withPasswordConfirmed() {
        return new Caller(name, roles, terminal, true);
    }

    public String name() {
        return name;
    }

    public Set<String> roles() {
        return roles;
    }

    public Optional<InetAddress> terminal() {
        return Optional.ofNullable(terminal);
    }

    public boolean isPasswordConfirmed() {
        return passwordConfirmed;
    }

    public boolean isAuditor() {
        return roles.contains(AUDITOR);
    }

    @Override
    public String toString() {
        return name;
    }
}
