package dev.maynard.adapters.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.testkit.server.PostgresServer;
import java.time.Duration;
import javax.transaction.xa.XAException;
import org.junit.jupiter.api.Test;

/** A scan that cannot see a branch never shows that the branch has committed. */
class BlindScanTest extends DatabaseTest {
    @Test
    void aPostgresStandby() throws Exception {
        try (PostgresServer server = PostgresServer.start()) {
            ledgerDb = TestDatabase.withTable(server.createDatabase("ledger"));
            leaveLedgerInDoubt();

            server.restartAsStandby();
            staysInDoubtWith(ledgerDb, "standby");
            ledgerDb.run("select pg_promote()");

            commitsWithTheRightConnection();
        }
    }

    @Test
    void anotherPostgresUser() throws Exception {
        ledgerDb = Kind.POSTGRES.create(directory, "two");
        ledgerDb.run("create user successor");
        leaveLedgerInDoubt();

        staysInDoubtWith(new TestDatabase(ledgerDb.url().replace("user=postgres", "user=successor")), "permission");

        commitsWithTheRightConnection();
    }

    @Test
    void anH2UserWhoIsNoAdministrator() throws Exception {
        ledgerDb = Kind.H2.create(directory, "two");
        ledgerDb.run("create user clerk password ''");
        leaveLedgerInDoubt();

        staysInDoubtWith(new TestDatabase(ledgerDb.url() + ";USER=clerk"), "administrator");

        commitsWithTheRightConnection();
    }

    @Test
    void aReadOnlyMariaDbServer() throws Exception {
        ledgerDb = Kind.MARIADB.create(directory, "two");
        leaveLedgerInDoubt();

        ledgerDb.run("set global read_only = on");
        try {
            staysInDoubtWith(ledgerDb, "replica");
        } finally {
            ledgerDb.run("set global read_only = off");
        }

        commitsWithTheRightConnection();
    }

    private void leaveLedgerInDoubt() throws Exception {
        ordersDb = Kind.H2.create(directory, "one");
        connect(false, builder -> builder);
        ledgerTap.listener = event -> {
            if (event.equals("before commit")) throw new XAException(XAException.XAER_RMFAIL);
        };
        commit(1, orders, ledger);
        service.close();
    }

    private void staysInDoubtWith(TestDatabase blind, String cause) throws Exception {
        restartOn(blind);
        eventually()
                .untilAsserted(() -> assertThat(service.operations().resources() + " "
                                + service.operations().transactions())
                        .contains(cause));
        assertThat(service.operations().recover(Duration.ofMillis(300))).isFalse();
        service.close();
    }

    private void commitsWithTheRightConnection() throws Exception {
        restartOn(ledgerDb);
        assertThat(service.operations().recover(Duration.ofSeconds(90))).isTrue();
        assertThat(ledgerDb.ids()).containsExactly(1);
        assertThat(service.operations().transactions()).isEmpty();
        service.close();
    }

    private void restartOn(TestDatabase database) {
        restartService(builder -> builder);
        EnlistingDataSource.builder(service, "orders", ordersDb.xa()).build();
        EnlistingDataSource.builder(service, "ledger", database.xa()).build();
    }
}
