package dev.maynard.samples.bank.crash;

import java.util.concurrent.locks.LockSupport;

/** Makes one transfer across both databases, and stops for good between its two phases, to be killed there. */
final class HaltingThread extends Thread {
    private final boolean decided;
    private final Runnable onHalt;
    private int prepares;
    private int commits;

    HaltingThread(boolean decided, Runnable transfer, Runnable onHalt) {
        super(transfer, decided ? "halting-decided" : "halting-undecided");
        this.decided = decided;
        this.onHalt = onHalt;
    }

    void afterPrepare() {
        if (++prepares == 2 && !decided) halt();
    }

    void beforeCommit() {
        if (++commits == 2 && decided) halt();
    }

    private void halt() {
        onHalt.run();
        while (true) LockSupport.park();
    }
}
