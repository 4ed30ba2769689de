package dev.maynard.samples.bank.app;

/**
 * What recovery did when the bank started.
 *
 * @param commits branches that it committed
 * @param rollbacks branches that it rolled back
 * @param millis from the start of the transaction service until nothing was in doubt
 */
public record Recovery(long commits, long rollbacks, long millis) {}
