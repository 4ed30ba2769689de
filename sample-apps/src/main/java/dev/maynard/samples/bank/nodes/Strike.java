package dev.maynard.samples.bank.nodes;

import java.time.Duration;

/** How a node is lost. */
public enum Strike {
    KILL("killed (SIGKILL)", Duration.ofSeconds(3)),
    FREEZE("frozen (SIGSTOP)", Duration.ofSeconds(15));

    final String done;

    /** How long its branches may stay in doubt, on Maynard's default settings. */
    final Duration target;

    Strike(String done, Duration target) {
        this.done = done;
        this.target = target;
    }
}
