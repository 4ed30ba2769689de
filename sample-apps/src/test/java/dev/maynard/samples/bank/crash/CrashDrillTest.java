package dev.maynard.samples.bank.crash;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.samples.bank.Run;
import dev.maynard.samples.bank.Sql;
import dev.maynard.samples.bank.crash.Round.Fault;
import dev.maynard.samples.bank.storage.Location;
import dev.maynard.samples.bank.storage.Scratch;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class CrashDrillTest {
    private static long seedFor(Fault... faults) {
        return LongStream.iterate(0, seed -> seed + 1)
                .filter(seed -> Round.plan(seed, faults.length).stream()
                        .map(Round::fault)
                        .toList()
                        .equals(List.of(faults)))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void aSeedFixesThePlanAndTenRoundsHaveEveryFault() {
        assertThat(Round.plan(7, 10)).isEqualTo(Round.plan(7, 10)).isNotEqualTo(Round.plan(8, 10));
        assertThat(Round.plan(7, 10)).extracting(Round::fault).contains(Fault.values());
    }

    @Test
    void killingTheBankAndItsServersLosesNothing() {
        long seed = seedFor(Fault.SERVER, Fault.EVERYTHING);

        Run run = Run.bank("drill", "crash", "--rounds", 2, "--seed", seed, "--json");

        assertThat(run.status()).as(run.err()).isZero();
        assertThat(run.err()).contains("seed " + seed);
        assertThat(run.number("committed")).isPositive().isEqualTo(run.number("transfers"));
        assertThat(run.number("lost") + run.number("duplicated") + run.number("leftPrepared"))
                .isZero();
        assertThat(run.flag("balanced")).isTrue();
        assertThat(run.number("bankKills")).isEqualTo(2);
        assertThat(run.number("serverKills")).isEqualTo(3);
    }

    @Test
    void theDrillCountsALostTransferAndADuplicatedOne() throws Exception {
        try (Scratch scratch = new Scratch()) {
            Run run = Run.of(
                    console -> CrashDrill.run(1, seedFor(Fault.BANK), scratch, console, CrashDrillTest::sabotage));

            assertThat(run.status()).as(run.err()).isEqualTo(1);
            assertThat(run.number("lost")).isEqualTo(1);
            assertThat(run.number("duplicated")).isEqualTo(1);
            assertThat(run.flag("balanced")).isFalse();
        }
    }

    private static void sabotage(Location location) throws SQLException {
        String east = location.east().url();
        List<String> earliest = Sql.column(
                east, "select transfer_id from history group by transfer_id order by min(posted_millis) limit 2");
        String forget = "delete from history where transfer_id = '" + earliest.get(0) + "'";
        Sql.execute(location.west().url(), forget);
        Sql.execute(
                east,
                forget,
                "insert into history select gen_random_uuid(), transfer_id, account_id, teller_id, branch_id, delta, 0"
                        + " from history where transfer_id = '" + earliest.get(1) + "'");
    }
}
