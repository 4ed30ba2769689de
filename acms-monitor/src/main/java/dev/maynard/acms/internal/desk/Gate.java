package dev.maynard.acms.internal.desk;

import dev.maynard.acms.access.Caller;
import dev.maynard.acms.access.MenuEntry;
import dev.maynard.acms.access.UserProfile;
import dev.maynard.acms.internal.catalog.InstalledTask;
import dev.maynard.acms.internal.store.AuditTrail;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.outcome.TaskException.Reason;
import java.time.Clock;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decides who may see and run what, and audits each denial. */
public final class Gate {
    private final MenuTree menus;
    private final List<UserProfile> profiles;
    private final AuditTrail audit;
    private final Clock clock;

    public Gate(MenuTree menus, List<UserProfile> profiles, AuditTrail audit, Clock clock) {
        this.menus = menus;
        this.profiles = profiles;
        this.audit = audit;
        this.clock = clock;
    }

    @Nullable
    UserProfile profileOf(Caller caller) {
        UserProfile ofRole = null;
        for (UserProfile profile : profiles) {
            if (!profile.isForRole() && profile.name().equals(caller.name())) return profile;
            if (ofRole == null && profile.isForRole() && caller.roles().contains(profile.name())) ofRole = profile;
        }
        return ofRole;
    }

    void requireHours(Caller caller) {
        UserProfile profile = profileOf(caller);
        if (profile != null && !profile.hours().includes(clock.instant())) {
            throw denial(
                    Reason.FORBIDDEN, caller, "", "You may be signed on only in these hours: " + profile.hours() + ".");
        }
    }

    boolean maySee(Caller caller, InstalledTask task) {
        return caller.isAuditor() || objection(caller, task) == null;
    }

    void requireSight(Caller caller, InstalledTask task) {
        if (!caller.isAuditor()) requireAccess(caller, task);
    }

    void requireAccess(Caller caller, InstalledTask task) {
        String objection = objection(caller, task);
        if (objection != null) throw denial(Reason.FORBIDDEN, caller, task.toString(), objection);
    }

    /** For the start of a task. */
    void requireAccessAndPassword(Caller caller, InstalledTask task) {
        requireAccess(caller, task);
        if (task.access().needsPassword() && !caller.isPasswordConfirmed()) {
            throw denial(Reason.PASSWORD_NEEDED, caller, task.toString(), "This task needs your password again.");
        }
    }

    private @Nullable String objection(Caller caller, InstalledTask task) {
        if (caller.isAuditor()) return "An auditor may see every task, and run none.";
        if (!task.access().lists(caller)) return "You may not run the task '" + task.name() + "'.";
        if (!task.access().allowsTerminalOf(caller))
            return "The task '" + task.name() + "' cannot be run from this terminal.";
        UserProfile profile = profileOf(caller);
        if (profile == null || !profile.isCaptive()) return null;
        MenuEntry entry = new MenuEntry.TaskName(task.application().name(), task.name());
        boolean beneath = profile.firstMenu().flatMap(menus::find).stream()
                .flatMap(MenuTree::flatten)
                .anyMatch(entry::equals);
        return beneath ? null : "The task '" + task.name() + "' is not on your menu.";
    }

    private TaskException denial(Reason reason, Caller caller, String subject, String why) {
        audit.note("denied", caller, subject, why);
        return new TaskException(reason, why);
    }
}
