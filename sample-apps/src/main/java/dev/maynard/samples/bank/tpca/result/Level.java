package dev.maynard.samples.bank.tpca.result;

/**
 * One run at one load.
 *
 * @param offeredTps a tenth of the terminals: the most that the rules let them reach. It is 0 without think time.
 */
public record Level(Purpose purpose, double offeredTps, Measurement measurement, Costs costs) {

    public enum Purpose {
        /** Too little load to queue. Its costs are the service times for the queueing model. */
        LIGHT,
        /** A short run at 50% or 80% of the steady one's load. */
        PARTIAL,
        /** A step of the search, or a full run that failed to qualify. */
        TRIAL,
        /** The run that is reported. */
        STEADY
    }
}
