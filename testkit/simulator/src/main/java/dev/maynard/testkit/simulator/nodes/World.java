package dev.maynard.testkit.simulator.nodes;

import dev.maynard.testkit.simulator.chance.Fate;
import dev.maynard.testkit.simulator.resources.Estate;
import dev.maynard.testkit.simulator.schedule.Schedule;
import dev.maynard.testkit.simulator.store.SimulatedStore;

/** What all the nodes of a seed have in common. */
record World(Fate fate, Schedule schedule, Estate estate, SimulatedStore store, Books books) {
    /** The length of a pause or an outage. It is as likely to be too short to notice as to outlast a lease. */
    long someWhile() {
        return Schedule.MILLISECOND
                * switch (fate.below(4)) {
                    case 0 -> 1 + fate.below(100);
                    case 1 -> 100 + fate.below(900);
                    case 2 -> 1000 + fate.below(3000);
                    default -> 9000 + fate.below(5000);
                };
    }
}
