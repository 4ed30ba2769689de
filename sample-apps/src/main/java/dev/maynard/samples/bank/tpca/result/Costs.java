package dev.maynard.samples.bank.tpca.result;

import org.jspecify.annotations.Nullable;

/**
 * Mean milliseconds for each transaction of a measured interval. What could not be seen is null: the processor time of
 * a bank or database that runs elsewhere, or the monitor's figures where the operator's endpoint is closed.
 *
 * @param bankCpuMillis includes the database's, when that is H2
 * @param serverWaitMillis elapsed, waiting for a procedure server
 * @param procedureMillis elapsed, in procedures: the SQL statements and their waits for locks
 * @param commitMillis elapsed, in commit: mostly the wait for the disk
 */
public record Costs(
        @Nullable Double emulatorCpuMillis,
        @Nullable Double bankCpuMillis,
        @Nullable Double databaseCpuMillis,
        @Nullable Double serverWaitMillis,
        @Nullable Double procedureMillis,
        @Nullable Double commitMillis) {}
