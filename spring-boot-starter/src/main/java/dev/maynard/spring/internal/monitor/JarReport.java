package dev.maynard.spring.internal.monitor;

/**
 * What became of one jar in the definitions directory.
 *
 * @param application empty if the jar could not be read, as is the version
 * @param detail why it was refused, or else its SHA-256
 */
public record JarReport(String file, State state, String application, String version, String detail) {
    /** These names are sent to the operator's command. */
    public enum State {
        INSTALLED,
        UNCHANGED,
        REFUSED
    }
}
