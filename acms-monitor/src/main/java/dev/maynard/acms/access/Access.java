package dev.maynard.acms.access;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A task's access list. Each method gives a changed copy. */
public final class Access {
    private enum Rule {
        ANY_USER,
        CONFIRM_PASSWORD,
        AUDIT
    }

    private final Set<String> roles;
    private final Set<String> users;
    private final List<AddressRange> terminals;
    private final Set<Rule> rules;

    private Access(Set<String> roles, Set<String> users, List<AddressRange> terminals, Set<Rule> rules) {
        this.roles = roles;
        this.users = users;
        this.terminals = terminals;
        this.rules = rules;
    }

    /** No agent may submit the task. Other tasks can still call it. */
    public static Access nobody() {
        return new Access(Set.of(), Set.of(), List.of(), Set.of());
    }

    /** Everyone who has signed on. */
    public static Access anyUser() {
        return nobody().with(Rule.ANY_USER);
    }

    /** Users with any of these roles, named as Spring Security's {@code hasRole} names them. */
    public static Access roles(String... roles) {
        for (String role : roles) {
            if (role.isBlank() || role.startsWith("ROLE_")) {
                throw new IllegalArgumentException(
                        "A role is named without the prefix ROLE_, and is not blank. This one is '" + role + "'.");
            }
        }
        return new Access(plus(Set.of(), List.of(roles)), Set.of(), List.of(), Set.of());
    }

    /** These users too, whatever their roles. */
    public Access orUsers(String... names) {
        return new Access(roles, plus(users, List.of(names)), terminals, rules);
    }

    /** Only from these addresses or CIDR blocks. A caller with no address is at none of them. */
    public Access fromTerminals(String... addresses) {
        if (addresses.length == 0) throw new IllegalArgumentException("Name at least one terminal's address.");
        return new Access(
                roles, users, Arrays.stream(addresses).map(AddressRange::new).toList(), rules);
    }

    /** The user must give the password again each time that the task starts. The task is audited too. */
    public Access confirmingPassword() {
        return with(Rule.CONFIRM_PASSWORD).audited();
    }

    /** Each run goes into the audit trail, in the task's own transaction. */
    public Access audited() {
        return with(Rule.AUDIT);
    }

    /** Whether the list names the caller, wherever that caller is. */
    public boolean lists(Caller caller) {
        if (rules.contains(Rule.ANY_USER) || users.contains(caller.name())) return true;
        for (String role : roles) {
            if (caller.roles().contains(role)) return true;
        }
        return false;
    }

    public boolean allowsTerminalOf(Caller caller) {
        return terminals.isEmpty()
                || caller.terminal()
                        .filter(address -> terminals.stream().anyMatch(range -> range.contains(address)))
                        .isPresent();
    }

    public boolean needsPassword() {
        return rules.contains(Rule.CONFIRM_PASSWORD);
    }

    public boolean isAudited() {
        return rules.contains(Rule.AUDIT);
    }

    private Access with(Rule rule) {
        return new Access(roles, users, terminals, plus(rules, List.of(rule)));
    }

    private static <T> Set<T> plus(Set<T> some, List<T> more) {
        Set<T> all = new HashSet<>(some);
        all.addAll(more);
        return Set.copyOf(all);
    }
}
