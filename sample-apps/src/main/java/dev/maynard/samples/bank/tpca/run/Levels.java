package dev.maynard.samples.bank.tpca.run;

import dev.maynard.samples.bank.books.Chart;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.tpca.result.Costs;
import dev.maynard.samples.bank.tpca.result.Level;
import dev.maynard.samples.bank.tpca.result.Level.Purpose;
import dev.maynard.samples.bank.tpca.result.Measurement;
import dev.maynard.samples.bank.tpca.result.TpcaResult;
import dev.maynard.samples.bank.tpca.terminal.Emulator;
import dev.maynard.samples.bank.tpca.terminal.Outcome;
import dev.maynard.samples.bank.tpca.terminal.Script;
import dev.maynard.samples.bank.tpca.terminal.Script.Floor;
import dev.maynard.samples.bank.tpca.terminal.Signal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Puts a serving bank through each level of load that a run calls for. */
final class Levels {
    private static final int MAX_FULL_RUNS = 3;
    private static final int LIGHT_TERMINALS = 4;
    private static final double LIGHT_SHARE = 0.2;
    private static final double MIN_LIGHT_TPS = 10;

    private final Request request;
    private final Timetable times;
    private final Emulator emulator;
    private final Meters meters;
    private final Console console;
    private final Runnable eachSecond;
    private final List<Level> levels = new ArrayList<>();

    /**
     * All the levels, in order.
     *
     * @param floor that of the steady run, and likewise what its terminals were told
     */
    record Measured(List<Level> levels, Floor floor, Outcome.Told told) {
        Measurement steady() {
            return levels.stream()
                    .filter(level -> level.purpose() == Purpose.STEADY)
                    .findFirst()
                    .orElseThrow()
                    .measurement();
        }
    }

    private record Played(Script script, Outcome outcome, Costs costs) {
        Measurement measurement() {
            return outcome.measurement();
        }

        boolean coped() {
            return Rules.responseTime(measurement()).kept()
                    && measurement().traffic().failed() == 0;
        }
    }

    /** {@code eachSecond} may throw to end the run. */
    Levels(Request request, Emulator emulator, Meters meters, Console console, Runnable eachSecond) {
        this.request = request;
        this.times = request.timetable();
        this.emulator = emulator;
        this.meters = meters;
        this.console = console;
        this.eachSecond = eachSecond;
    }

    Measured run(int branches, int accountsPerBranch) {
        Floor eager = new Floor(request.saturatingTerminals(), branches, accountsPerBranch);
        if (request.mode() == TpcaResult.Mode.SATURATED) {
            Played steady = play("Saturated", script(eager, 0, times.saturatedWarmUp(), times.interval()));
            keep(Purpose.STEADY, 0, steady);
            return new Measured(levels, eager, steady.outcome().told());
        }
        Measurement primed = play("Priming", script(eager, 0, times.priming() / 2, times.priming() / 2))
                .measurement();
        if (primed.traffic().committed() == 0 && primed.traffic().failed() > 0) {
            throw new IllegalStateException(
                    "its first requests all failed, with " + primed.traffic().firstFailure());
        }
        Played steady = request.mode() == TpcaResult.Mode.SEARCH
                ? search(branches, accountsPerBranch)
                : full(branches, accountsPerBranch);
        keep(Purpose.STEADY, steady);
        Floor floor = steady.script().floor();
        for (int percent : new int[] {80, 50}) {
            Floor fewer = new Floor(floor.terminals() * percent / 100, floor.branches(), accountsPerBranch);
            keep(
                    Purpose.PARTIAL,
                    play(
                            percent + "% load",
                            script(fewer, steady.script().thinkSeconds(), times.settling(), times.partial())));
        }
        double lightTps = Math.max(MIN_LIGHT_TPS, Math.rint(primed.tps() * LIGHT_SHARE));
        Floor few = new Floor(LIGHT_TERMINALS, floor.branches(), accountsPerBranch);
        keep(
                Purpose.LIGHT,
                lightTps,
                play("Light load", script(few, LIGHT_TERMINALS / lightTps, times.settling(), times.light())));
        return new Measured(levels, floor, steady.outcome().told());
    }

    private Played search(int limit, int accountsPerBranch) {
        int branches = Search.highest(limit, size -> {
            Floor floor = byTheRules(size, accountsPerBranch);
            Played trial = play("Trial of " + size, script(floor, think(floor), times.trial() / 2, times.trial()));
            keep(Purpose.TRIAL, trial);
            return new Search.Trial(trial.coped(), trial.measurement().tps());
        });
        if (branches == limit) {
            console.note("The bank kept up with all " + Text.count(limit, "branch", "branches")
                    + ", so its size is the limit here. A larger --tps would search further.");
        }
        for (int attempt = 1; ; attempt++) {
            Played full = full(branches, accountsPerBranch);
            if (full.coped() || attempt == MAX_FULL_RUNS || branches == 1) return full;
            keep(Purpose.TRIAL, full);
            branches = Search.below(branches);
        }
    }

    private Played full(int branches, int accountsPerBranch) {
        Floor floor = byTheRules(branches, accountsPerBranch);
        return play("Full load", script(floor, think(floor), times.warmUp(), times.interval()));
    }

    private static Floor byTheRules(int branches, int accountsPerBranch) {
        return new Floor(branches * Chart.TELLERS_PER_BRANCH, branches, accountsPerBranch);
    }

    private double think(Floor floor) {
        return Timetable.thinkSeconds(floor.terminals(), times.interval());
    }

    private Script script(Floor floor, double thinkSeconds, double warmUpSeconds, double seconds) {
        return Script.timed(floor, request.keyed(), thinkSeconds, warmUpSeconds, seconds);
    }

    private void keep(Purpose purpose, Played played) {
        keep(purpose, played.measurement().terminals() / Rules.CYCLE_SECONDS, played);
    }

    private void keep(Purpose purpose, double offeredTps, Played played) {
        levels.add(new Level(purpose, offeredTps, played.measurement(), played.costs()));
    }

    private Played play(String name, Script script) {
        long seconds = (long) Math.ceil(script.warmUpSeconds() + script.seconds());
        console.note(name + ": " + Text.count(script.floor().terminals(), "terminal") + " for " + Text.number(seconds)
                + " s.");
        List<Meters.Reading> readings = new ArrayList<>();
        Outcome outcome;
        try (Commentary commentary = new Commentary(console, seconds)) {
            outcome = emulator.run(script, signal -> {
                if (signal.kind() != Signal.Kind.TICK) readings.add(meters.read());
                eachSecond.run();
                commentary.hear(signal);
            });
        }
        Measurement measured = outcome.measurement();
        console.note(String.format(
                Locale.ROOT,
                "  %,.1f a second, 90%% within %,.1f ms.",
                measured.tps(),
                measured.response().p90Millis()));
        return new Played(
                script,
                outcome,
                Meters.between(
                        readings.get(0), readings.get(1), measured.traffic().committed()));
    }
}
