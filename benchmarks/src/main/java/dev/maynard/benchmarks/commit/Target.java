package dev.maynard.benchmarks.commit;

import dev.maynard.benchmarks.load.Work;
import java.util.List;

/** A standard row, and the least that Maynard's rate should be there, as a multiple of Narayana's best. */
record Target(Work work, int threads, double ratio) {
    private static final List<Target> ALL = List.of(
            new Target(Work.TWO_PHASE, 1, 1.0),
            new Target(Work.TWO_PHASE, 16, 1.7),
            new Target(Work.TWO_PHASE, 64, 2.5),
            new Target(Work.TWO_PHASE, 256, 3.0),
            new Target(Work.ONE_PHASE, 1, 2.0),
            new Target(Work.ONE_PHASE, 16, 2.0),
            new Target(Work.FOUR_REMOTE, 1, 2.3),
            new Target(Work.POSTGRES, 1, 1.0),
            new Target(Work.POSTGRES, 16, 1.4));

    static List<Target> of(Work work) {
        return ALL.stream().filter(target -> target.work == work).toList();
    }
}
