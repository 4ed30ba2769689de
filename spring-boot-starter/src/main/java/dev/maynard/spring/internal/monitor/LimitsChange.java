package dev.maynard.spring.internal.monitor;

import static java.util.Objects.requireNonNullElse;

import dev.maynard.acms.procedure.ServerLimits;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Some of a pool's limits. Those that are null stay as they are. */
public record LimitsChange(
        @Nullable Integer min,
        @Nullable Integer max,
        @Nullable Integer waitList,
        @Nullable Duration maxWait,
        @Nullable Duration idleTimeout) {

    /** A maximum that is given alone takes the minimum down with it, if need be. */
    public ServerLimits appliedTo(ServerLimits old) {
        int most = requireNonNullElse(max, old.max());
        return old.resized(requireNonNullElse(min, Math.min(old.min(), most)), most)
                .waitList(requireNonNullElse(waitList, old.waitList()))
                .maxWait(requireNonNullElse(maxWait, old.maxWait()))
                .idleTimeout(requireNonNullElse(idleTimeout, old.idleTimeout()));
    }
}
