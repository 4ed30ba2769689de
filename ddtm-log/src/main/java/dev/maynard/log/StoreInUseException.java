package dev.maynard.log;

import java.io.IOException;

/** Another owner holds the log directory. */
public final class StoreInUseException extends IOException {
    private static final long serialVersionUID = 1L;

    private final String holder;
    private final boolean heldByThisProcess;

    public StoreInUseException(String directory, String holder, boolean heldByThisProcess) {
        super("The log directory " + directory + " is in use by " + holder
                + (heldByThisProcess ? ", in this same process" : "")
                + ". Stop that owner, or give this one a directory of its own.");
        this.holder = holder;
        this.heldByThisProcess = heldByThisProcess;
    }

    /** The holder's node name and process id. */
    public String holder() {
        return holder;
    }

    /** Whether the holder is another service in this JVM. */
    public boolean heldByThisProcess() {
        return heldByThisProcess;
    }
}
