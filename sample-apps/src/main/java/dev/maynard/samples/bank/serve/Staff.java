package dev.maynard.samples.bank.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maynard.acms.access.Caller;
import dev.maynard.samples.bank.console.BadInputException;
import dev.maynard.samples.bank.tasks.BankTasks;
import java.security.SecureRandom;
import java.util.HexFormat;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.crypto.factory.PasswordEncoderFactories;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;

/** The bank's users, who share one password. */
public final class Staff {
    public static final String PASSWORD_VARIABLE = "BANK_PASSWORD";

    static final String OPERATOR = "MAYNARD_OPERATOR";

    /** All that bcrypt reads. */
    private static final int MAX_PASSWORD_BYTES = 72;

    private static final SecureRandom RANDOM = new SecureRandom();

    private final String password;

    public Staff(String password) {
        if (password.getBytes(UTF_8).length > MAX_PASSWORD_BYTES) {
            throw new BadInputException(
                    PASSWORD_VARIABLE + " is longer than " + MAX_PASSWORD_BYTES + " bytes. Choose a shorter one.");
        }
        this.password = password;
    }

    public static String newPassword() {
        byte[] bits = new byte[12];
        RANDOM.nextBytes(bits);
        return HexFormat.of().formatHex(bits);
    }

    UserDetailsService users() {
        String hash = PasswordEncoderFactories.createDelegatingPasswordEncoder().encode(password);
        return new InMemoryUserDetailsManager(
                user("teller", hash, BankTasks.TELLER),
                user("clerk", hash, BankTasks.TELLER),
                user("supervisor", hash, BankTasks.SUPERVISOR),
                user("operator", hash, OPERATOR),
                user("auditor", hash, Caller.AUDITOR));
    }

    private static UserDetails user(String name, String hash, String role) {
        return User.withUsername(name).password(hash).roles(role).build();
    }
}
