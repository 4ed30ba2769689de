package dev.maynard.testkit.simulator.sweep;

import dev.maynard.log.internal.store.LogStore;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;

/** Uses a register, and knows which versions it may hold. */
final class RegisterModel {
    private static final String NAME = "members";

    private long acknowledged;
    private long attempted;

    void advance(LogStore store) throws IOException {
        attempted = acknowledged + 1;
        if (!store.compareAndSet(NAME, acknowledged, valueOf(attempted))) {
            throw new AssertionError("The register is no longer at version " + acknowledged);
        }
        acknowledged = attempted;
    }

    void check(LogStore store) throws IOException {
        Optional<LogStore.Register> found = store.read(NAME);
        long version = found.map(LogStore.Register::version).orElse(0L);
        if (version < acknowledged || version > attempted) {
            throw new AssertionError("The register is at version " + version + ", after " + acknowledged);
        }
        if (found.isPresent() && !Arrays.equals(found.get().value(), valueOf(version))) {
            throw new AssertionError("The register's value is not that of version " + version);
        }
        acknowledged = version;
        attempted = version;
    }

    private static byte[] valueOf(long version) {
        byte[] value = new byte[100];
        Arrays.fill(value, (byte) version);
        return value;
    }
}
