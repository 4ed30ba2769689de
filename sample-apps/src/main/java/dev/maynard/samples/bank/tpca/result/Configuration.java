package dev.maynard.samples.bank.tpca.result;

import java.util.Map;

/**
 * The system under test.
 *
 * @param branches the size of the database, which is also the highest rate that the rules allow
 * @param processors those of this machine, which the emulator shares with whatever else runs on it
 * @param servers the procedure servers that run the transaction, or 0 if that is not known
 * @param details labels and values for the reader, in order: machine, Java, database and its settings
 */
public record Configuration(
        int branches, long accounts, int databases, int processors, int servers, Map<String, String> details) {}
