package dev.maynard.acms.access;

import static java.util.Objects.requireNonNull;

import dev.maynard.acms.internal.Names;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Sign-on hours and a first menu, for one user or for a role. A user's own profile wins; failing that, the first one
 * declared for any of the user's roles. Each method gives a changed copy.
 */
public final class UserProfile {
    private final String name;
    private final boolean forRole;
    private final Hours hours;
    private final @Nullable String firstMenu;
    private final boolean captive;

    private UserProfile(String name, boolean forRole, Hours hours, @Nullable String firstMenu, boolean captive) {
        this.name = requireNonNull(name, "The name is null.");
        this.forRole = forRole;
        this.hours = requireNonNull(hours, "The hours are null.");
        this.firstMenu = firstMenu == null ? null : Names.checked("a menu", firstMenu);
        this.captive = captive;
    }

    public static UserProfile ofUser(String name) {
        return new UserProfile(name, false, Hours.always(), null, false);
    }

    public static UserProfile ofRole(String role) {
        if (role.startsWith("ROLE_")) {
            throw new IllegalArgumentException("A role is named without the prefix ROLE_. This one is '" + role + "'.");
        }
        return new UserProfile(role, true, Hours.always(), null, false);
    }

    /** Outside these hours the user can neither sign on nor go on working. */
    public UserProfile signOnHours(Hours allowed) {
        return new UserProfile(name, forRole, allowed, firstMenu, captive);
    }

    /** The menu that the user sees first. */
    public UserProfile startingAt(String menu) {
        return new UserProfile(name, forRole, hours, menu, false);
    }

    /** The user starts at this menu and cannot leave it: only the tasks beneath it run, through any agent. */
    public UserProfile captiveIn(String menu) {
        return new UserProfile(name, forRole, hours, menu, true);
    }

    /** The user's name, or the role's. */
    public String name() {
        return name;
    }

    public boolean isForRole() {
        return forRole;
    }

    public Hours hours() {
        return hours;
    }

    public Optional<String> firstMenu() {
        return Optional.ofNullable(firstMenu);
    }

    public boolean isCaptive() {
        return captive;
    }
}
