package dev.maynard.acms.web.internal.signon;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.core.userdetails.UserDetailsService;

/**
 * The application's users.
 *
 * @param manager asked for at the first sign-on; it gives null if the application keeps no passwords
 * @param directory null unless it is the manager's only source
 */
public record Users(
        Supplier<@Nullable AuthenticationManager> manager,
        @Nullable UserDetailsService directory,
        RoleHierarchy hierarchy,
        String rolePrefix) {}
