package dev.maynard.spring.internal.monitor;

import java.util.List;

/** Brings in new definitions while the monitor runs. Only the configuration says where they come from. */
public interface DefinitionLoader {
    /**
     * Installs each jar of the definitions directory that is new, and reports on every jar there.
     *
     * @throws IllegalStateException if there is no such directory
     */
    List<JarReport> load(String operator);
}
