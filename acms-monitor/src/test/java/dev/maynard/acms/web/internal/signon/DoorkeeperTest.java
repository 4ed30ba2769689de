package dev.maynard.acms.web.internal.signon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.acms.access.Caller;
import dev.maynard.acms.internal.desk.FrontDesk;
import dev.maynard.acms.outcome.TaskException;
import jakarta.servlet.http.HttpServletRequest;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.security.access.hierarchicalroles.NullRoleHierarchy;
import org.springframework.security.authentication.AuthenticationServiceException;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.authentication.dao.DaoAuthenticationProvider;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.util.SerializationUtils;

class DoorkeeperTest {
    private static final Duration RECHECK = Duration.ofSeconds(5);
    private static final String HERE = "10.0.0.1";

    private final AtomicLong now = new AtomicLong(Long.MAX_VALUE - 1);
    private final AtomicInteger hashes = new AtomicInteger();
    private final List<String> trail = new CopyOnWriteArrayList<>();
    private final InMemoryUserDetailsManager accounts = new InMemoryUserDetailsManager(ada().build());
    private volatile Runnable duringHash = () -> {};
    private volatile Runnable beforeRead = () -> {};
    private volatile boolean directoryIsDown;
    private Doorkeeper door = door(true);

    private static User.UserBuilder ada() {
        return User.withUsername("ada").password("right").authorities("ROLE_CLERK", "SCOPE_read");
    }

    private Doorkeeper door(boolean directoryIsKnown) {
        UserDetailsService directory = name -> {
            if (directoryIsDown) throw new IllegalStateException("The directory is down.");
            beforeRead.run();
            return accounts.loadUserByUsername(name);
        };
        DaoAuthenticationProvider provider = new DaoAuthenticationProvider(directory);
        provider.setPasswordEncoder(new PasswordEncoder() {
            @Override
            public String encode(CharSequence password) {
                return password.toString();
            }

            @Override
            public boolean matches(CharSequence password, String stored) {
                hashes.incrementAndGet();
                duringHash.run();
                return stored.replaceAll("#.*", "").contentEquals(password);
            }
        });
        return new Doorkeeper(
                fake(FrontDesk.class, entry -> trail.add(entry[0] + " " + entry[1])),
                new Users(
                        () -> provider::authenticate,
                        directoryIsKnown ? directory : null,
                        new NullRoleHierarchy(),
                        "ROLE_"),
                new Doorkeeper.Rules(RECHECK, 3, true),
                now::get);
    }

    private static <T> T fake(Class<T> type, Function<Object[], Object> answer) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> answer.apply(arguments)));
    }

    private static HttpServletRequest from(String address) {
        return fake(HttpServletRequest.class, none -> address);
    }

    private String attempt(String user, String password, String address) {
        try {
            return door.caller(door.recognize(user, password, from(address)), from(address))
                    .roles()
                    .toString();
        } catch (BadCredentialsException e) {
            return "wrong";
        } catch (TooManyAttempts e) {
            return "held back";
        }
    }

    private String adaSignsOn() {
        return attempt("ada", "right", HERE);
    }

    private void pass(Duration time) {
        now.addAndGet(time.toNanos());
    }

    private List<String> together(int count, IntFunction<String> attempt) throws Exception {
        duringHash = () -> LockSupport.parkNanos(30_000_000);
        ExecutorService threads = Executors.newFixedThreadPool(count);
        try {
            List<String> results = new CopyOnWriteArrayList<>();
            List<Callable<String>> attempts = IntStream.range(0, count)
                    .<Callable<String>>mapToObj(i -> () -> attempt.apply(i))
                    .toList();
            for (Future<String> result : threads.invokeAll(attempts)) results.add(result.get());
            return results;
        } finally {
            threads.shutdown();
        }
    }

    @Test
    void aPasswordIsHashedOnceInAQuarterOfAnHour() throws Exception {
        assertThat(together(16, i -> adaSignsOn())).containsOnly("[CLERK]");
        for (int minute = 1; minute < 15; minute++) {
            pass(Duration.ofMinutes(1));
            assertThat(adaSignsOn()).isEqualTo("[CLERK]");
        }
        assertThat(hashes).hasValue(1);
        assertThat(trail).containsExactly("sign-on ada");

        pass(Duration.ofMinutes(1));
        adaSignsOn();
        assertThat(hashes).hasValue(2);
    }

    @Test
    void aRememberedPasswordLetsNoOtherIn() {
        adaSignsOn();

        assertThat(attempt("ada", "righ", HERE)).isEqualTo("wrong");
        assertThat(attempt("adar", "ight", HERE)).isEqualTo("wrong");
    }

    @Test
    void eachChangeToAUserShowsAfterTheRecheckInterval() {
        for (boolean directoryIsKnown : List.of(true, false)) {
            assertThat(after(directoryIsKnown, user -> user.roles("MANAGER"))).isEqualTo("[MANAGER]");
            assertThat(after(directoryIsKnown, user -> user.password("new"))).isEqualTo("wrong");
            assertThat(after(directoryIsKnown, user -> user.disabled(true))).isEqualTo("wrong");
            assertThat(after(directoryIsKnown, user -> user.accountLocked(true)))
                    .isEqualTo("wrong");
            assertThat(after(directoryIsKnown, user -> user.accountExpired(true)))
                    .isEqualTo("wrong");
            assertThat(after(directoryIsKnown, user -> user.credentialsExpired(true)))
                    .isEqualTo("wrong");
        }
    }

    private String after(boolean directoryIsKnown, UnaryOperator<User.UserBuilder> change) {
        door = door(directoryIsKnown);
        accounts.updateUser(ada().build());
        assertThat(adaSignsOn()).isEqualTo("[CLERK]");
        accounts.updateUser(change.apply(ada()).build());
        pass(RECHECK);
        return adaSignsOn();
    }

    @Test
    void soDoesADeletionOrAChangeDuringTheHash() {
        duringHash = () -> accounts.updateUser(ada().password("new").build());
        assertThat(adaSignsOn()).isEqualTo("[CLERK]");
        duringHash = () -> {};
        pass(RECHECK);
        assertThat(adaSignsOn()).isEqualTo("wrong");

        assertThat(attempt("ada", "new", HERE)).isEqualTo("[CLERK]");
        accounts.deleteUser("ada");
        pass(RECHECK);
        assertThat(attempt("ada", "new", HERE)).isEqualTo("wrong");
    }

    @Test
    void aDirectoryThatIsDownLetsNobodyInAndCountsAgainstNobody() {
        adaSignsOn();
        directoryIsDown = true;
        pass(RECHECK);
        for (int i = 0; i < 5; i++) {
            assertThatThrownBy(this::adaSignsOn).isInstanceOf(AuthenticationServiceException.class);
            assertThatThrownBy(() -> door.confirm(Caller.named("ada"), "right", from(HERE)))
                    .isInstanceOf(AuthenticationServiceException.class);
        }
        directoryIsDown = false;
        assertThat(adaSignsOn()).isEqualTo("[CLERK]");
    }

    @Test
    void aGuesserWhoIsHeldBackCannotTellARightGuessEvenIfItIsRemembered() throws Exception {
        adaSignsOn();

        List<String> results = together(20, i -> attempt(i % 2 == 0 ? "ada" : " ÁDA", "guess" + i, HERE));

        assertThat(Collections.frequency(results, "wrong")).isEqualTo(3);
        assertThat(adaSignsOn()).isEqualTo("held back");
        assertThat(attempt("ada", "right", "10.0.0.2")).isEqualTo("[CLERK]");
        assertThat(trail)
                .filteredOn(entry -> entry.startsWith("sign-on-failed"))
                .hasSize(3);
        assertThat(trail)
                .filteredOn(entry -> entry.startsWith("sign-on-held-back"))
                .hasSize(1);
        pass(Duration.ofSeconds(5));
        assertThat(adaSignsOn()).isEqualTo("[CLERK]");
    }

    @Test
    void aClientThatRepeatsAnOldPasswordLocksNobodyOut() {
        for (int second = 0; second < 100; second++) {
            assertThat(attempt("ada", "old", HERE)).isEqualTo("wrong");
            assertThat(adaSignsOn()).isEqualTo("[CLERK]");
            pass(Duration.ofSeconds(1));
        }
    }

    @Test
    void guessesAtManyUsersFromOneNetworkAreHeldBackButItsSignedOnUsersWorkOn() {
        door = door(false);
        attempt("ada", "right", "2001:db8::1");
        pass(RECHECK);
        for (int i = 0; i < 30; i++)
            assertThat(attempt("user" + i, "guess", "2001:db8::" + i)).isEqualTo("wrong");

        assertThat(attempt("another", "guess", "[2001:db8::ffff]")).isEqualTo("held back");
        assertThat(attempt("ada", "right", "2001:db8::1")).isEqualTo("[CLERK]");
    }

    @Test
    void soAreGuessesAtOneUserFromManyTerminals() {
        adaSignsOn();
        for (int i = 0; i < 30; i++)
            assertThat(attempt("ada", "guess", "10.9.0." + i)).isEqualTo("wrong");

        assertThat(attempt("ada", "right", "10.9.1.1")).isEqualTo("held back");
        assertThat(adaSignsOn()).isEqualTo("[CLERK]");
    }

    @Test
    void aPasswordThatIsGivenAgainIsCheckedInFullAndCounted() {
        Caller ada = Caller.named("ada");
        adaSignsOn();
        assertThat(door.confirm(ada, "right", from(HERE)).isPasswordConfirmed()).isTrue();

        accounts.updateUser(ada().password("new").build());
        for (int i = 0; i < 3; i++) {
            assertThatThrownBy(() -> door.confirm(ada, "right", from(HERE)))
                    .isInstanceOf(BadCredentialsException.class);
        }
        assertThatThrownBy(() -> door.confirm(ada, "new", from(HERE))).isInstanceOf(TooManyAttempts.class);
        assertThat(trail).contains("password-failed ada");
    }

    @Test
    void rightPasswordsThatAreGivenAgainTogetherHoldNobodyBack() throws Exception {
        adaSignsOn();

        List<String> results = together(16, i -> {
            door.confirm(Caller.named("ada"), "right", from(HERE));
            return adaSignsOn();
        });

        assertThat(results).containsOnly("[CLERK]");
        assertThat(trail).containsExactly("sign-on ada");
    }

    private Authentication openSession() {
        return door.signOnManager().authenticate(UsernamePasswordAuthenticationToken.unauthenticated("ada", "right"));
    }

    private boolean stillAdmits(Authentication session) {
        pass(RECHECK);
        SecurityContextHolder.setContext(new SecurityContextImpl(session));
        try {
            return door.caller(fake(HttpServletRequest.class, arguments -> arguments == null ? HERE : null)) != null;
        } finally {
            SecurityContextHolder.clearContext();
        }
    }

    @Test
    void eachChangeToAUserEndsASessionEvenOneThatWasStored() {
        for (User.UserBuilder changed : List.of(ada().roles("MANAGER"), ada().password("new"), ada().disabled(true))) {
            accounts.updateUser(ada().build());
            Authentication session = openSession();
            assertThat(stillAdmits(session)).isTrue();
            Authentication stored = SerializationUtils.clone(session);
            assertThat(stillAdmits(stored)).isTrue();

            accounts.updateUser(changed.build());

            assertThat(stillAdmits(session)).isFalse();
            assertThat(stillAdmits(stored)).isFalse();
        }
        assertThat(trail).containsOnly("sign-off ada");
    }

    @Test
    void aSessionWaitsOutADirectoryThatIsDown() {
        Authentication session = openSession();
        directoryIsDown = true;
        assertThatThrownBy(() -> stillAdmits(session))
                .isInstanceOfSatisfying(
                        TaskException.class, e -> assertThat(e.reason()).isEqualTo(TaskException.Reason.UNAVAILABLE));
        directoryIsDown = false;
        assertThat(stillAdmits(session)).isTrue();
    }

    @Test
    void aHashThatIsUpgradedAtSignOnKeepsTheSessionAndANewPasswordOpensNone() {
        duringHash = () -> accounts.updateUser(ada().password("right#stronger").build());
        Authentication session = openSession();
        assertThat(stillAdmits(session)).isTrue();

        duringHash = () -> accounts.updateUser(ada().password("new").build());
        assertThatThrownBy(this::openSession).isInstanceOf(BadCredentialsException.class);
        assertThat(stillAdmits(session)).isFalse();
    }

    @Test
    void aDirectoryThatSaltsAtEachReadEndsASessionOnlyForOtherChanges() {
        AtomicInteger salt = new AtomicInteger();
        User.UserBuilder ada = ada();
        beforeRead = () -> accounts.updateUser(
                ada.password("right#" + salt.incrementAndGet()).build());
        Authentication session = openSession();
        assertThat(stillAdmits(session)).isTrue();

        ada.roles("MANAGER");
        assertThat(stillAdmits(session)).isFalse();
    }

    @Test
    void aNameThatNoUserCanHaveReachesNeitherTheDirectoryNorTheTrailAsItIs() {
        directoryIsDown = true;
        for (String name : List.of("", "a\0\nb", "n".repeat(5000)))
            assertThat(attempt(name, "x", HERE)).isEqualTo("wrong");

        assertThat(trail).hasSize(3).allMatch(entry -> entry.length() < 300 && !entry.contains("\n"));
    }
}
