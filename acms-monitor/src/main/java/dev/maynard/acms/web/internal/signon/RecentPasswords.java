package dev.maynard.acms.web.internal.signon;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maynard.acms.internal.desk.FrontDesk;
import dev.maynard.acms.web.internal.signon.Accounts.Account;
import dev.maynard.acms.web.internal.signon.Terminals.Terminal;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;
import javax.crypto.KeyGenerator;
import javax.crypto.Mac;
import javax.crypto.SecretKey;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AuthenticationServiceException;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.core.Authentication;

/**
 * Spares a client that sends its password with every request the slow hash. A verdict is filed under a MAC of the
 * terminal, name and password, with a key that never leaves this object. After the recheck interval the user is read
 * again, and the password is hashed again only if the user has changed, or cannot be read.
 */
final class RecentPasswords {
    private static final String ALGORITHM = "HmacSHA256";
    private static final int MAX_VERDICTS = 10_000;
    private static final long MAX_AGE_NANOS = TimeUnit.MINUTES.toNanos(15);

    private record Digest(long a, long b, long c, long d) {}

    /**
     * @param proven null if the password was wrong
     * @param account the stored hash, roles and state of the user before the password was checked
     */
    private record Verdict(
            @Nullable Authentication proven, @Nullable Account account, long hashedAt, long checkedAt) {}

    /** Requests that bring the same password together share one check. */
    private static final class Slot {
        final ReentrantLock checking = new ReentrantLock();
        volatile @Nullable Verdict verdict;
    }

    private final PasswordCheck passwords;
    private final Accounts accounts;
    private final FrontDesk desk;
    private final long recheckNanos;
    private final LongSupplier nanoTime;
    private final SecretKey key;
    private final Mac prototype;
    private final RecentlyUsed<Digest, Slot> slots = new RecentlyUsed<>(MAX_VERDICTS, Slot::new);

    RecentPasswords(
            PasswordCheck passwords, Accounts accounts, FrontDesk desk, Duration recheck, LongSupplier nanoTime) {
        this.passwords = passwords;
        this.accounts = accounts;
        this.desk = desk;
        this.recheckNanos = recheck.toNanos();
        this.nanoTime = nanoTime;
        try {
            key = KeyGenerator.getInstance(ALGORITHM).generateKey();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This JVM has no " + ALGORITHM + ".", e);
        }
        prototype = newMac();
        prototype.update((byte) 0); // Hashes the padded key now, once for all copies.
    }

    Authentication check(String user, String password, Terminal terminal) {
        passwords.refuseIfHeldBack(user, terminal);
        Digest digest = digest(terminal.network(), user, password);
        Slot slot = slots.obtain(digest);
        Verdict verdict = slot.verdict;
        if (verdict == null || isStale(verdict)) verdict = renew(slot, digest, user, password, terminal);
        Authentication proven = verdict.proven();
        if (proven == null) throw new BadCredentialsException(PasswordCheck.WRONG);
        return proven;
    }

    private boolean isStale(Verdict verdict) {
        return nanoTime.getAsLong() - verdict.checkedAt() >= recheckNanos;
    }

    private Verdict renew(Slot slot, Digest digest, String user, String password, Terminal terminal) {
        awaitTurn(slot);
        try {
            Verdict old = slot.verdict;
            if (old != null && !isStale(old)) return old;
            Verdict verdict = judge(old, user, password, terminal);
            slot.verdict = verdict;
            return verdict;
        } finally {
            if (slot.verdict == null) slots.remove(digest);
            slot.checking.unlock();
        }
    }

    private static void awaitTurn(Slot slot) {
        try {
            if (slot.checking.tryLock(PasswordCheck.MAX_WAIT_SECONDS, TimeUnit.SECONDS)) return;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        throw new AuthenticationServiceException("The check of the password is taking too long.");
    }

    private Verdict judge(@Nullable Verdict old, String user, String password, Terminal terminal) {
        long now = nanoTime.getAsLong();
        // Read first: a change that lands during the slow check must show at the next look.
        Account account = accounts.of(user);
        boolean wasRight = old != null && old.proven() != null;
        boolean young = old != null && wasRight && now - old.hashedAt() < MAX_AGE_NANOS;
        if (old != null && young && account != null && account.equals(old.account())) {
            return new Verdict(old.proven(), account, old.hashedAt(), now);
        }
        try {
            Authentication proven = wasRight
                    ? passwords.checkAgain(user, password, terminal, Doorkeeper.SIGN_ON_FAILED)
                    : passwords.check(user, password, terminal, Doorkeeper.SIGN_ON_FAILED);
            if (!young) desk.audit("sign-on", proven.getName(), terminal.text(), "", "HTTP Basic");
            return new Verdict(proven, account, old != null && young ? old.hashedAt() : now, now);
        } catch (BadCredentialsException e) {
            return new Verdict(null, null, now, now);
        }
    }

    private Digest digest(String... parts) {
        Mac mac = copyOfPrototype();
        for (String part : parts) {
            mac.update(part.getBytes(UTF_8));
            mac.update((byte) 0xFF); // No UTF-8 text holds this byte.
        }
        ByteBuffer bytes = ByteBuffer.wrap(mac.doFinal());
        return new Digest(bytes.getLong(), bytes.getLong(), bytes.getLong(), bytes.getLong());
    }

    private Mac copyOfPrototype() {
        try {
            return (Mac) prototype.clone();
        } catch (CloneNotSupportedException e) {
            return newMac();
        }
    }

    private Mac newMac() {
        try {
            Mac mac = Mac.getInstance(ALGORITHM);
            mac.init(key);
            return mac;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This JVM has no " + ALGORITHM + ".", e);
        }
    }
}
