package dev.maynard.log;

import java.io.IOException;

/** Bytes that were once durable are now wrong or missing. The store has changed nothing. */
public final class CorruptLogException extends IOException {
    private static final long serialVersionUID = 1L;

    private final String file;
    private final long offset;

    public CorruptLogException(String file, long offset, String problem) {
        super("The log is corrupt in " + file + " at offset " + offset + ": " + problem
                + ". Nothing was changed. Do not delete the log: 'maynard log check' shows the damage, and"
                + " 'maynard log salvage' saves what is left.");
        this.file = file;
        this.offset = offset;
    }

    /** The damaged file. */
    public String file() {
        return file;
    }

    /** Where in the file the damage starts, in bytes. */
    public long offset() {
        return offset;
    }
}
