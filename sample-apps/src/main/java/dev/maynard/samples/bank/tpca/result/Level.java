package dev.maynard.samples.bank.tpca.result;

/**
 * One run at one load.
 *
 * @param offeredTps the rate that the terminals aim at, or 0 without think time. Except in the light run, whose few
 *     terminals think briefly, it is a tenth of the terminals.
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
