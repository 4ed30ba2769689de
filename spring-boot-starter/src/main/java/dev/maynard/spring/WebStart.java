package dev.maynard.spring;

import dev.maynard.acms.web.internal.rest.Routes;
import dev.maynard.acms.web.internal.signon.Doorkeeper;
import dev.maynard.acms.web.internal.signon.Users;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.cloud.CloudPlatform;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;
import org.springframework.security.access.hierarchicalroles.NullRoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.AuthenticationProvider;
import org.springframework.security.config.annotation.authentication.configuration.AuthenticationConfiguration;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.util.function.SingletonSupplier;

/** Finds in the application what the web agents need, and checks {@code maynard.web}. */
final class WebStart {
    private static final int MAX_FAILURES = 1_000_000;
    private static final Duration MAX_RECHECK = Duration.ofMinutes(15);
    private static final String FORWARDING = "server.request.header.forwarded.strategy";
    private static final String FORWARDING_BEFORE_BOOT_4_2 = "server.forward-headers-strategy";

    private WebStart() {}

    static Users users(ListableBeanFactory beans) {
        boolean directoryAlone = beans.getBeanNamesForType(AuthenticationManager.class).length == 0
                && beans.getBeanNamesForType(AuthenticationProvider.class).length == 0
                && beans.getBeanNamesForType(UserDetailsService.class).length == 1;
        GrantedAuthorityDefaults defaults =
                beans.getBeanProvider(GrantedAuthorityDefaults.class).getIfUnique();
        Supplier<Optional<AuthenticationManager>> manager =
                SingletonSupplier.of(() -> Optional.ofNullable(manager(beans)));
        return new Users(
                () -> manager.get().orElse(null),
                directoryAlone ? beans.getBean(UserDetailsService.class) : null,
                beans.getBeanProvider(RoleHierarchy.class).getIfUnique(NullRoleHierarchy::new),
                defaults == null ? "ROLE_" : defaults.getRolePrefix());
    }

    private static @Nullable AuthenticationManager manager(ListableBeanFactory beans) {
        AuthenticationManager own =
                beans.getBeanProvider(AuthenticationManager.class).getIfAvailable();
        if (own != null) return own;
        AuthenticationConfiguration global =
                beans.getBeanProvider(AuthenticationConfiguration.class).getIfUnique();
        return global == null ? null : global.getAuthenticationManager();
    }

    static Doorkeeper.Rules rules(WebProperties web, Environment environment) {
        if (web.maxFailedSignOns() < 1 || web.maxFailedSignOns() > MAX_FAILURES) {
            throw new SetupException(
                    "maynard.web.max-failed-sign-ons is " + web.maxFailedSignOns() + ".",
                    "Give a number from 1 to " + MAX_FAILURES + ".");
        }
        Duration recheck = web.rest().recheck();
        if (recheck.isNegative() || recheck.compareTo(MAX_RECHECK) > 0) {
            throw new SetupException("maynard.web.rest.recheck is out of range.", "Give a duration from 0s to 15m.");
        }
        return new Doorkeeper.Rules(recheck, web.maxFailedSignOns(), !believesHeadersUnasked(environment));
    }

    /** On a cloud platform, Spring Boot believes X-Forwarded-For from any private address unless it is told not to. */
    private static boolean believesHeadersUnasked(Environment environment) {
        CloudPlatform platform = CloudPlatform.getActive(environment);
        Binder binder = Binder.get(environment);
        return platform != null
                && platform.isUsingForwardHeaders()
                && !binder.bind(FORWARDING, String.class).isBound()
                && !binder.bind(FORWARDING_BEFORE_BOOT_4_2, String.class).isBound();
    }

    static Routes routes(WebProperties web, Environment environment) {
        String path = web.rest().path();
        if (!path.matches("(/[A-Za-z0-9_-][A-Za-z0-9._-]*){1,16}")) {
            throw new SetupException(
                    "maynard.web.rest.path is not a plain path.", "Write it like /tasks or /api/v1/tasks.");
        }
        String servlet = environment.getProperty("spring.mvc.servlet.path", "").strip();
        return new Routes(servlet.replaceAll("/+$", "") + path);
    }
}
