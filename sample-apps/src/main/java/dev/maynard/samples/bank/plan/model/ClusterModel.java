package dev.maynard.samples.bank.plan.model;

/**
 * Peak throughput of nodes that share data, after "System Level Performance of VAX 8974 and 8978 Systems" (Digital
 * Technical Journal, 1987). The paper simulates; this takes the two bounds that it finds. Of the locks, (N - 1) / N are
 * mastered on another node and cost more processor time; and the shared disks do only so many I/Os.
 *
 * @param nodeTps the peak of one node alone
 * @param locks for each transaction, on data that all nodes use
 * @param remoteLockMillis the processor time that a remote lock adds, as time of one whole node
 * @param diskLimitTps the rate that saturates the shared disks; may be infinite
 */
public record ClusterModel(double nodeTps, double locks, double remoteLockMillis, double diskLimitTps) {

    /** The cost of a remote lock that explains the peak measured on two or more nodes, with disks to spare. */
    public static double remoteLockMillis(double nodeTps, double locks, int nodes, double measuredTps) {
        return (1000.0 * nodes / measuredTps - 1000 / nodeTps) / (locks * remoteShare(nodes));
    }

    public static double remoteShare(int nodes) {
        return (nodes - 1.0) / nodes;
    }

    public double tps(int nodes) {
        return Math.min(processorLimitTps(nodes), diskLimitTps);
    }

    public boolean isLimitedByDisks(int nodes) {
        return diskLimitTps < processorLimitTps(nodes);
    }

    private double processorLimitTps(int nodes) {
        return 1000.0 * nodes / (1000 / nodeTps + locks * remoteShare(nodes) * remoteLockMillis);
    }
}
