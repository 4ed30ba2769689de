package dev.maynard.testkit.simulator.disk;

import java.nio.file.Path;

/** Chooses what goes wrong at each disk operation. */
public interface DiskFaults {
    DiskFaults NONE = (operation, path) -> Fault.NONE;

    Fault at(Operation operation, Path path);

    /** What a process asks of the disk. */
    enum Operation {
        LOCK,
        LIST,
        MAKE_DIRECTORY,
        SYNC_DIRECTORY,
        CREATE,
        OPEN,
        RENAME,
        DELETE,
        SIZE,
        READ,
        WRITE,
        /** A write past the end of the file. */
        GROW,
        SYNC,
        CLOSE;

        public boolean needsSpace() {
            return this == MAKE_DIRECTORY || this == CREATE || this == GROW;
        }
    }

    /** After any fault the operation throws, and has had all, some or none of its effect. */
    enum Fault {
        NONE,
        ERROR,
        KILL,
        POWER_CUT
    }
}
