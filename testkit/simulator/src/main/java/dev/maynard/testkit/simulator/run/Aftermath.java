package dev.maynard.testkit.simulator.run;

import dev.maynard.dtm.internal.journal.JournalRecord;
import dev.maynard.dtm.internal.operator.StoppedLog;
import dev.maynard.dtm.operations.TransactionReport;
import dev.maynard.testkit.simulator.chance.Fate;
import dev.maynard.testkit.simulator.resources.Estate;
import dev.maynard.testkit.simulator.truth.Deal;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The time after the last fault, in which everything must resolve and leave nothing behind. */
final class Aftermath {
    /** Each is one scan interval. Most go to names that have moved, which must visit their servers in some order. */
    private static final int MAX_ROUNDS = 300;

    /** Recovery has this many rounds to itself, before an operator steps in and between two moves of a name. */
    private static final int PATIENCE = 3;

    private final Fate fate;
    private final Estate estate;
    private final Machine machine;
    private final Application application;
    private final Operator operator;

    Aftermath(Fate fate, Estate estate, Machine machine, Application application, Operator operator) {
        this.fate = fate;
        this.estate = estate;
        this.machine = machine;
        this.application = application;
        this.operator = operator;
    }

    void run() throws IOException {
        fate.say("the faults stop");
        fate.calmDown();
        machine.freeSpace();
        estate.startAll();
        application.completeAll();
        resolve();
        application.deals().forEach(Deal::requireDamageReported);
        machine.disk.kill();
    }

    private void resolve() throws IOException {
        for (int round = 1; fate.violation() == null; round++) {
            if (machine.node() == null) machine.start();
            Node node = machine.node();
            if (node == null) {
                fate.violated("The node cannot start on a sound disk.");
                return;
            }
            node.registerResources();
            node.tick(Node.SCAN_INTERVAL.toNanos());
            node.workWhile(() -> true);
            // After the first scans, so that recovery must look again.
            if (round == 1) estate.landAll();

            String leftover = leftover(node);
            if (leftover == null) return;
            if (round == MAX_ROUNDS) fate.violated("Long after the last fault, " + leftover + ".");
            if (round == PATIENCE && application.deals().stream().anyMatch(Deal::isDamaged)) {
                fate.say("the power is cut, to show that heuristics are durable");
                machine.disk.cutPower();
            } else if (round % PATIENCE == 0) {
                operator.tidy(node);
                estate.revisit();
            }
        }
    }

    private @Nullable String leftover(Node node) throws IOException {
        String held = estate.leftover(operator::isStranded);
        if (held != null) return held;
        if (node.log().problem() != null)
            return "the log is stopped: " + node.log().problem();
        List<TransactionReport> reports = operator.read(node);
        if (reports.isEmpty()) return leftoverIn(StoppedLog.read(node.store));
        return application.deal(reports.get(0).id()) + " is still listed: "
                + reports.get(0).state();
    }

    private @Nullable String leftoverIn(StoppedLog log) {
        if (!log.files().damage().isEmpty())
            fate.violated("The log is damaged: " + log.files().damage());
        for (JournalRecord record : log.records().values()) {
            if (record instanceof JournalRecord.Decided decided
                    && !operator.isStranded(decided.id().toString())) {
                return "the log still has a record of "
                        + application.deal(decided.id().toString());
            }
        }
        return null;
    }
}
