package dev.maynard.testkit.simulator.sweep;

import dev.maynard.testkit.simulator.sweep.Trial.Plan;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** Runs a script once for each mishap at each of its disk operations, and again for each operation of the recovery. */
final class Sweep {
    /** What a power cut keeps is a matter of chance, so each place is tried on several disks. */
    private static final int DISKS = 3;

    private static final List<Mishap> MISHAPS = List.of(Mishap.values());

    private final Consumer<Trial> script;
    private final SplittableRandom seeds = new SplittableRandom(1);
    private int trials;

    private Sweep(Consumer<Trial> script) {
        this.script = script;
    }

    /** Of the mishaps at each operation, one in {@code stride} has its recovery swept too. They take turns. */
    static void over(String name, int stride, Consumer<Trial> script) {
        Sweep sweep = new Sweep(script);
        int operations = sweep.run(0, Trial.NEVER, Mishap.KILL, Trial.NEVER).operations();
        for (int at = 0; at < operations; at++) {
            int turn = at;
            for (Mishap mishap : MISHAPS) sweep.at(at, mishap, turn++ % stride == 0);
        }
        if (sweep.trials <= operations * MISHAPS.size() * DISKS + 1) {
            throw new AssertionError("The sweep never reached a recovery");
        }
        System.out.println("Swept " + name + ": " + operations + " operations, " + sweep.trials + " trials");
    }

    private void at(int at, Mishap mishap, boolean throughRecovery) {
        for (int disk = 1; disk < DISKS; disk++) run(seeds.nextLong(), at, mishap, Trial.NEVER);
        long seed = seeds.nextLong();
        int recoveryOperations = run(seed, at, mishap, Trial.NEVER).recoveryOperations();
        if (!throughRecovery) return;
        for (int againAt = 0; againAt < recoveryOperations; againAt++) run(seed, at, mishap, againAt);
    }

    private Trial run(long seed, int at, Mishap first, int againAt) {
        Mishap second = MISHAPS.get(seeds.nextInt(MISHAPS.size()));
        Plan plan = new Plan(seed, at, first, againAt, second);
        Trial trial = new Trial(plan);
        trials++;
        try {
            script.accept(trial);
        } catch (AssertionError | RuntimeException e) {
            throw new AssertionError("Trial " + trials + " fails: " + plan + ": " + e.getMessage(), e);
        }
        return trial;
    }
}
