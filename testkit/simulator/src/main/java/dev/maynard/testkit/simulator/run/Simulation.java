package dev.maynard.testkit.simulator.run;

import dev.maynard.testkit.simulator.chance.Census;
import dev.maynard.testkit.simulator.chance.Event;
import dev.maynard.testkit.simulator.chance.Fate;
import dev.maynard.testkit.simulator.resources.Estate;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One seed, on one thread: steps and faults, and then the {@link Aftermath}. What would be other threads' steps run
 * inside resource calls, just before and just after these take effect.
 */
public final class Simulation {
    private static final int MAX_DEPTH = 3;
    private static final long MILLISECOND = 1_000_000;

    private final Fate fate;
    private final Estate estate;
    private final Machine machine;
    private final Application application;
    private final Operator operator;
    private int stepsLeft;

    private Simulation(Fate fate) {
        this.fate = fate;
        this.estate = new Estate(fate);
        this.machine = new Machine(fate, estate, this::pause);
        this.application = new Application(fate, estate);
        this.operator = new Operator(fate, application);
        this.stepsLeft = fate.oneIn(20) ? 150 : 10 + fate.below(35);
    }

    /** Runs a seed, and returns the first rule that it saw broken. */
    public static Optional<String> run(long seed, Census census, @Nullable Consumer<String> transcript) {
        Fate fate = new Fate(seed, census, transcript);
        try {
            new Simulation(fate).run();
        } catch (IOException | RuntimeException e) {
            fate.violated("Unexpected " + e + " at "
                    + Arrays.stream(e.getStackTrace()).limit(4).toList());
        }
        return Optional.ofNullable(fate.violation());
    }

    private void run() throws IOException {
        while (hasStepsLeft()) {
            Node node = machine.node();
            if (node == null) {
                stir();
                machine.start();
            } else if (fate.strikes(Event.ORDERLY_STOP)) {
                node.close();
                machine.disk.kill();
            } else {
                step(node);
            }
            application.audit();
            machine.threaten(Event.KILL, Event.POWER_CUT);
        }
        if (fate.violation() == null) new Aftermath(fate, estate, machine, application, operator).run();
    }

    private boolean hasStepsLeft() {
        return stepsLeft > 0 && fate.violation() == null;
    }

    private void stir() {
        stepsLeft--;
        estate.stir();
        machine.stir();
    }

    private void step(Node node) {
        stir();
        switch (fate.below(12)) {
            case 0, 1, 2, 3, 4 -> application.step(node);
            case 5, 6, 7 -> node.work(1 + fate.below(4));
            case 8, 9 -> pass(node, (25 * MILLISECOND) << fate.below(9));
            case 10 -> node.registerResources();
            default -> operator.visit(node);
        }
    }

    private void pass(Node node, long nanos) {
        node.tick(nanos);
        node.work(fate.below(8));
    }

    private void pause(Node node) {
        machine.threaten(Event.KILL_IN_CALL, Event.POWER_CUT_IN_CALL);
        if (!node.isAlive() || node.isDraining() || fate.depth() >= MAX_DEPTH || !hasStepsLeft()) return;
        if (fate.strikes(Event.HANG)) {
            fate.meanwhile(() -> {
                stir();
                pass(node, Node.TIMEOUT.toNanos());
            });
        } else if (fate.strikes(Event.INTERLEAVING)) {
            fate.meanwhile(() -> {
                for (int left = 1 + fate.below(4); left > 0 && node.isAlive(); left--) step(node);
            });
        }
    }
}
