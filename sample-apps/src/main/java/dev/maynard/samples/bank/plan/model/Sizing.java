package dev.maynard.samples.bank.plan.model;

/**
 * The hardware for a TPC-A bank at a target rate. Processors follow "Tools and Techniques for Preliminary Sizing of
 * Transaction Processing Applications" (Digital Technical Journal, 1991), and the rows follow TPC-A's scaling rules. The
 * paper has no formula for disks or memory, so those are sums of what the rows and terminals need.
 *
 * @param utilization the goal for processors and disks, from 0 to 1
 */
public record Sizing(double tps, double utilization, Work work, Forms forms, Disks disks, Memory memory) {
    private static final int ROW_BYTES = 100;
    private static final int HISTORY_ROW_BYTES = 50;
    /** 90 days of eight hours. */
    private static final long HISTORY_SECONDS = 90 * 8 * 3600;

    /**
     * The back end's work.
     *
     * @param ios disk I/Os for each transaction
     * @param loadFactorMillis processor time for each I/O of the base workload
     * @param intensity this application's processor time for each I/O, over the base workload's
     */
    public record Work(double ios, double loadFactorMillis, double intensity) {
        public double cpuMillis() {
            return ios * loadFactorMillis * intensity;
        }
    }

    /** The paper's y = c(a + bz), where c is the {@code scale} from the processor measured to the one planned. */
    public record Forms(double scale, double formMillis, double fieldMillis, int fields) {
        public double cpuMillis() {
            return scale * (formMillis + fieldMillis * fields);
        }
    }

    /** One disk. The {@code overhead} is the bytes stored for each byte of a row, with headers and indexes. */
    public record Disks(double iosPerSecond, double bytes, double overhead) {}

    /** The {@code cachedShare} is of the branches, tellers and accounts, from 0 to 1. */
    public record Memory(double baseBytes, double terminalBytes, double cachedShare) {}

    public long branches() {
        return roundUp(tps);
    }

    /** Each has a terminal. */
    public long tellers() {
        return 10 * branches();
    }

    public long accounts() {
        return 100_000 * branches();
    }

    public long historyRows() {
        return roundUp(tps * HISTORY_SECONDS);
    }

    public double cpuMillis() {
        return work.cpuMillis() + forms.cpuMillis();
    }

    /** With forms and database on one machine. */
    public long processors() {
        return processorsFor(cpuMillis());
    }

    public long backEndProcessors() {
        return processorsFor(work.cpuMillis());
    }

    public long frontEndProcessors() {
        return processorsFor(forms.cpuMillis());
    }

    public double processorUtilization() {
        return tps * cpuMillis() / 1000 / processors();
    }

    /** The rate that {@link #processors} carry at the goal. */
    public double sustainedTps() {
        return processors() * utilization * 1000 / cpuMillis();
    }

    /** The paper's way to choose a back end: any whose load factor, over all its processors, is at most this. */
    public double highestLoadFactorMillis() {
        return 1000 * utilization / (tps * work.ios() * work.intensity());
    }

    public double iosPerSecond() {
        return tps * work.ios();
    }

    public double tableBytes() {
        return disks.overhead() * ROW_BYTES * (double) (branches() + tellers() + accounts());
    }

    public double historyBytes() {
        return disks.overhead() * HISTORY_ROW_BYTES * (double) historyRows();
    }

    public long disksForIo() {
        return roundUp(iosPerSecond() / (disks.iosPerSecond() * utilization));
    }

    public long disksForSpace() {
        return roundUp((tableBytes() + historyBytes()) / disks.bytes());
    }

    public long diskCount() {
        return Math.max(disksForIo(), disksForSpace());
    }

    public double memoryBytes() {
        return memory.baseBytes() + memory.terminalBytes() * (double) tellers() + memory.cachedShare() * tableBytes();
    }

    private long processorsFor(double millis) {
        return roundUp(tps * millis / 1000 / utilization);
    }

    /** A need of 3.0000000000000004 is the rounding of the division, and no reason to buy a fourth. */
    private static long roundUp(double need) {
        return (long) Math.ceil(need * (1 - 1e-15));
    }
}
