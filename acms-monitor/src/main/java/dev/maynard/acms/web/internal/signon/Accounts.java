package dev.maynard.acms.web.internal.signon;

import dev.maynard.acms.internal.store.Digests;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AuthenticationServiceException;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.core.userdetails.UsernameNotFoundException;

/** Reads a user without the slow hash, to tell whether anything has changed since a password was checked. */
final class Accounts {
    /** Digests of what decides a sign-on. */
    record Account(String nameAndRoles, String storedHash) implements Serializable {}

    private final @Nullable UserDetailsService directory;
    private final PasswordCheck passwords;

    Accounts(Users users, PasswordCheck passwords) {
        this.directory = users.directory();
        this.passwords = passwords;
    }

    /**
     * Null if there is no directory, or it has no such user who may sign on.
     *
     * @throws AuthenticationServiceException if the directory cannot be read
     */
    @Nullable
    Account of(String user) {
        if (directory == null || !PasswordCheck.isName(user)) return null;
        try {
            UserDetails account = directory.loadUserByUsername(user);
            String hash = account.getPassword();
            boolean usable = account.isEnabled()
                    && account.isAccountNonLocked()
                    && account.isAccountNonExpired()
                    && account.isCredentialsNonExpired();
            if (hash == null || !usable) return null;
            String[] roles = AuthorityUtils.authorityListToSet(account.getAuthorities()).stream()
                    .map(String::valueOf)
                    .sorted()
                    .toArray(String[]::new);
            return new Account(Digests.of(account.getUsername(), Digests.of(roles)), Digests.of(hash));
        } catch (UsernameNotFoundException e) {
            return null;
        } catch (RuntimeException e) {
            throw passwords.outOfOrder(e);
        }
    }
}
