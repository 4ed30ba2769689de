package dev.maynard.samples.bank.nodes;

import static dev.maynard.samples.bank.audit.AuditReport.printFigure;

import dev.maynard.samples.bank.audit.AuditReport;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.console.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A drill's findings, filled in as it goes. Times are in milliseconds since the strike, and null for "never". */
final class Outcome {
    final Timeline timeline;
    final Footprint atStrike;
    final List<String> failures = new ArrayList<>();

    /** When the databases no longer listed a branch of the node. */
    @Nullable
    Long recoveryMillis;

    /** When its unprepared transactions had ended too, without its help. */
    @Nullable
    Long locksFreedMillis;

    long stallMillis;
    long retried;
    long heuristic;

    Outcome(Timeline timeline, Footprint atStrike) {
        this.timeline = timeline;
        this.atStrike = atStrike;
    }

    /** Returns whether every check passed. A slow machine may miss the target, so that is shown but fails nothing. */
    boolean report(Strike strike, long seed, Effects effects, AuditReport audit, Console console) {
        if (heuristic > 0) failures.add("The nodes report " + Text.count(heuristic, "heuristic outcome") + ".");
        if (!effects.eachHadOne()) failures.add("Not every payment had exactly one effect.");
        if (!audit.balanced()) failures.add("The books do not balance.");
        boolean onTarget = recoveryMillis != null && recoveryMillis <= strike.target.toMillis();

        timeline.print(console);
        printBooks(effects, audit, console);
        if (recoveryMillis != null) {
            console.say("The node's branches were in doubt for " + Timeline.seconds(recoveryMillis) + " s, which "
                    + (onTarget ? "meets" : "MISSES") + " the target of " + strike.target.toSeconds() + " s.");
        }
        console.say("At the longest, no client got an answer for " + Timeline.seconds(stallMillis) + " s.");
        failures.forEach(console::say);
        console.say("The drill " + (failures.isEmpty() ? "passed" : "FAILED") + ", with seed " + seed + ".");

        Map<String, Object> json = new LinkedHashMap<>();
        json.put("committed", effects.committed());
        json.put("lost", effects.lost());
        json.putAll(audit.toJson());
        json.put("duplicated", effects.duplicated());
        json.put("unasked", effects.unasked());
        json.put("unanswered", effects.unanswered());
        json.put("retried", retried);
        json.put("replayed", effects.replayed());
        json.put("heuristic", heuristic);
        json.put("inDoubtAtFault", atStrike.inDoubt());
        json.put("unpreparedAtFault", atStrike.unprepared());
        json.put("recoveryMillis", recoveryMillis);
        json.put("onTarget", onTarget);
        json.put("locksFreedMillis", locksFreedMillis);
        json.put("stallMillis", stallMillis);
        json.put("timeline", timeline.inOrder());
        json.put("failures", failures);
        json.put("seed", seed);
        json.put("passed", failures.isEmpty());
        console.result(json);
        return failures.isEmpty();
    }

    private void printBooks(Effects effects, AuditReport audit, Console console) {
        console.heading("What the clients were told, against both databases");
        printFigure(console, "Told \"committed\"", Text.number(effects.committed()));
        printFigure(console, "Retried on another node", Text.number(retried));
        printFigure(console, "Given the saved reply", Text.number(effects.replayed()));
        printFigure(console, "Never answered", Text.number(effects.unanswered()));
        printFigure(console, "Lost", Text.number(effects.lost()));
        printFigure(console, "Run more than once", Text.number(effects.duplicated()));
        printFigure(console, "Entries nobody asked for", Text.number(effects.unasked()));
        console.heading("The audit");
        audit.print(console);
    }
}
