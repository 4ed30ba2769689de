package dev.maynard.testkit.simulator.sweep;

import dev.maynard.log.internal.store.Log;
import dev.maynard.testkit.simulator.sweep.Trial.Step;
import java.util.List;
import org.junit.jupiter.api.Test;

class PowerLossSweepTest {
    @Test
    void aLogKeepsAWholePrefixWithEveryAcknowledgedChangeWhereverTheDiskFails() {
        Sweep.over("the log", 1, trial -> {
            LogModel log = new LogModel();
            Step open = store -> log.takeOpening(store.open("log"));
            Step close = store -> {
                try {
                    store.close();
                    if (trial.isUntouched()) log.closedCleanly();
                } finally {
                    trial.disk.kill();
                }
            };
            play(
                    trial,
                    open,
                    List.of(
                            open,
                            store -> log.change(1, 0, true),
                            store -> log.change(2, 0, false),
                            store -> log.change(1, 1, true),
                            store -> log.change(1, 2, true),
                            store -> log.change(3, 1, false),
                            store -> log.change(0, 3, false),
                            store -> log.flush(),
                            store -> log.change(1, 0, true),
                            store -> log.change(1, 1, false),
                            close,
                            open,
                            store -> log.change(1, 1, true)),
                    store -> log.change(1, 0, true));
        });
    }

    @Test
    void promptChangesOutlastAKillAndAreNeverHalfKeptWhereverTheDiskFails() {
        Sweep.over("prompt changes", 6, trial -> {
            LogModel log = new LogModel();
            Step open = store -> log.takeOpening(store.open("log"));
            Step openAfterKill = store -> {
                Log opened = store.open("log");
                if (trial.isUntouched()) log.killedWhenIdle();
                log.takeOpening(opened);
            };
            play(
                    trial,
                    open,
                    List.of(
                            open,
                            store -> log.change(3, 0, true),
                            store -> log.changePromptly(1, 2),
                            store -> log.changePromptly(1, 1),
                            store -> log.change(1, 0, true),
                            store -> log.changePromptly(2, 2),
                            store -> log.change(1, 0, false),
                            store -> log.changePromptly(1, 3),
                            store -> log.flush(),
                            store -> log.changePromptly(1, 0),
                            store -> log.changePromptly(0, 1),
                            store -> trial.disk.kill(),
                            openAfterKill,
                            store -> log.changePromptly(1, 1)),
                    store -> log.change(1, 0, true));
        });
    }

    @Test
    void aRegisterHoldsItsOldValueOrItsNewWhereverTheDiskFails() {
        Sweep.over("a register", 1, trial -> {
            RegisterModel register = new RegisterModel();
            play(trial, register::check, List.of(register::advance, register::advance), register::check);
        });
    }

    private static void play(Trial trial, Step look, List<Step> script, Step goOn) {
        trial.arm();
        for (Step step : script) {
            if (!trial.attempt(step)) trial.recover(look);
            if (trial.isSpent()) break;
        }
        trial.disarm();
        // What the recovery showed must outlast a power cut at once, and so must a change after that.
        trial.disk.cutPower();
        trial.attempt(look);
        trial.attempt(goOn);
        trial.disk.cutPower();
        trial.attempt(look);
    }
}
