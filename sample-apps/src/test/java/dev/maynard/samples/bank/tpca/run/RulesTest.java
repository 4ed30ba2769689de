package dev.maynard.samples.bank.tpca.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.samples.bank.tpca.result.Finding;
import dev.maynard.samples.bank.tpca.result.Measurement;
import dev.maynard.samples.bank.tpca.result.Rule;
import dev.maynard.samples.bank.tpca.result.Slice;
import dev.maynard.samples.bank.tpca.result.Timings;
import dev.maynard.samples.bank.tpca.result.Traffic;
import dev.maynard.samples.bank.tpca.terminal.Script.Floor;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class RulesTest {
    private Floor floor = new Floor(1000, 100, 100_000);
    private double seconds = 900;
    private long committed = 89_000;
    private long remote = 13_350;
    private long failed;
    private double cycle = 10.01;
    private int requestBytes = 100;
    private int replyBytes = 200;
    private double p90Millis = 1999;
    private double lastTps = 99;
    private int rowBytes = 100;
    private int historyBytes = 50;
    private boolean durable = true;
    private Finding.Verdict verdict = Finding.Verdict.PASSED;

    private List<String> broken() {
        Timings response = new Timings(committed, 1, 1, p90Millis, p90Millis, p90Millis, "");
        Measurement run = new Measurement(
                floor.terminals(),
                40,
                seconds,
                new Traffic(committed, remote, 0, failed, "", cycle, requestBytes, replyBytes),
                response,
                response,
                List.of(
                        new Slice(40, 1, 1, 1),
                        new Slice(340, 99, 1, 1),
                        new Slice(640, 99, 1, 1),
                        new Slice(940, lastTps, 1, 1)));
        Equipment equipment = new Equipment(1, rowBytes, historyBytes, durable, "", Map.of());
        return Rules.judge(floor, run, equipment, List.of(new Finding("Durability", "", verdict, ""))).stream()
                .filter(rule -> !rule.kept())
                .map(Rule::name)
                .toList();
    }

    private static void breaks(String rule, Consumer<RulesTest> change) {
        RulesTest run = new RulesTest();
        change.accept(run);
        assertThat(run.broken()).containsExactly(rule);
    }

    @Test
    void aRunAtTheEdgeOfEveryRuleQualifies() {
        assertThat(broken()).isEmpty();
    }

    @Test
    void eachRuleBreaksByItself() {
        breaks("scale", run -> run.committed = 90_001);
        breaks("scale", run -> run.floor = new Floor(999, 100, 100_000));
        breaks("scale", run -> run.floor = new Floor(1000, 100, 100));
        breaks("row-sizes", run -> run.rowBytes = 99);
        breaks("row-sizes", run -> run.historyBytes = 49);
        breaks("message-sizes", run -> run.requestBytes = 99);
        breaks("message-sizes", run -> run.replyBytes = 199);
        breaks("remote-accounts", run -> run.remote = 12_400);
        breaks("remote-accounts", run -> run.remote = 14_300);
        breaks("cycle-time", run -> run.cycle = 9.999);
        breaks("response-time", run -> run.p90Millis = 2000);
        breaks("steady-interval", run -> run.seconds = 899);
        breaks("steady-state", run -> run.lastTps = 92);
        breaks("no-failures", run -> run.failed = 1);
        breaks("durable-commit", run -> run.durable = false);
        breaks("acid", run -> run.verdict = Finding.Verdict.FAILED);
        breaks("acid", run -> run.verdict = Finding.Verdict.NOT_RUN);
    }
}
