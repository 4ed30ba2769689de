package dev.maynard.samples.bank.tpca.result;

/**
 * What the terminals sent and were told during a measured interval.
 *
 * @param committed transactions that both started and committed in the interval
 * @param remote those of them whose account is at another branch than the teller's
 * @param refused requests that the bank turned away as too busy, the warm-up included; each was sent again
 * @param failed requests that got any other error, a wrong reply, or no reply, the warm-up included
 * @param firstFailure what went wrong with the first failed request, or empty
 * @param meanCycleSeconds the mean of a committed transaction's response time plus the think time that followed it
 * @param minRequestBytes the shortest request's body, and likewise the reply's; 0 if nothing committed
 */
public record Traffic(
        long committed,
        long remote,
        long refused,
        long failed,
        String firstFailure,
        double meanCycleSeconds,
        int minRequestBytes,
        int minReplyBytes) {

    public double remotePercent() {
        return committed == 0 ? 0 : 100.0 * remote / committed;
    }
}
