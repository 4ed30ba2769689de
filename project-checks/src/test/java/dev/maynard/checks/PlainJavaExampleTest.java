package dev.maynard.checks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.adapters.jdbc.EnlistingDataSource;
import dev.maynard.dtm.TransactionService;
import dev.maynard.dtm.operations.Operations;
import dev.maynard.dtm.operations.TransactionReport;
import dev.maynard.dtm.resource.RecoveryConnection;
import dev.maynard.dtm.resource.TwoPhaseResource;
import dev.maynard.testkit.scripted.ScriptedResource;
import dev.maynard.testkit.scripted.Story;
import jakarta.transaction.UserTransaction;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;
import javax.sql.XADataSource;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The code of docs/plain-java.md. */
class PlainJavaExampleTest {
    @TempDir
    Path data;

    @Test
    void twoDatabasesCommitTogether() throws Exception {
        JdbcDataSource ordersDatabase = database("orders");
        JdbcDataSource ledgerDatabase = database("ledger");

        example(ordersDatabase, ledgerDatabase);

        for (DataSource database : List.of(ordersDatabase, ledgerDatabase)) {
            assertThat(update(database, "delete from entries")).isEqualTo(1);
        }
    }

    private void example(XADataSource ordersDatabase, XADataSource ledgerDatabase) throws Exception {
        try (TransactionService service = TransactionService.builder()
                .nodeName("node-1")
                .logDirectory(data.resolve("log"))
                .start()) {
            DataSource orders = EnlistingDataSource.builder(service, "orders", ordersDatabase)
                    .maxPoolSize(16)
                    .build();
            DataSource ledger = EnlistingDataSource.builder(service, "ledger", ledgerDatabase)
                    .build();

            UserTransaction transaction = service.userTransaction();
            transaction.begin();
            try {
                update(orders, "insert into entries values (1)");
                update(ledger, "insert into entries values (1)");
            } catch (SQLException | RuntimeException e) {
                transaction.rollback();
                throw e;
            }
            transaction.commit();
        }
    }

    @Test
    void aResourceOfOnesOwnIsRecoveredAndListed() throws Exception {
        ScriptedResource archive = new ScriptedResource("archive", new Story());
        archive.always(ScriptedResource.Call.COMMIT, xid -> {
            throw new XAException(XAException.XAER_RMFAIL);
        });
        List<String> alerts = new ArrayList<>();
        try (TransactionService service =
                TransactionService.builder().logDirectory(data).start()) {
            service.transactionManager().begin();
            service.transactionManager().getTransaction().enlistResource(archive);
            service.transactionManager().getTransaction().enlistResource(new ScriptedResource("other", new Story()));
            service.transactionManager().commit();

            Operations operations = service.operations();
            for (TransactionReport report : operations.transactions()) {
                if (report.state() != TransactionReport.State.ACTIVE) alerts.add(report.id() + ": " + report.detail());
            }
        }
        assertThat(alerts).singleElement().asString().endsWith("Waiting to commit on unnamed resource 1.");

        archive.always(ScriptedResource.Call.COMMIT, xid -> {});
        try (TransactionService service =
                TransactionService.builder().logDirectory(data).start()) {
            service.register(new Archive(archive));
            assertThat(service.operations().recover(Duration.ofMinutes(1))).isTrue();
        }
        assertThat(archive.fates()).containsExactly(ScriptedResource.Fate.COMMITTED);
    }

    record Archive(XAResource xaResource) implements TwoPhaseResource, RecoveryConnection {
        @Override
        public String name() {
            return "archive";
        }

        @Override
        public RecoveryConnection connect() {
            return this;
        }

        @Override
        public void close() {}
    }

    private JdbcDataSource database(String name) throws SQLException {
        JdbcDataSource database = new JdbcDataSource();
        database.setURL("jdbc:h2:" + data.resolve(name));
        update(database, "create table entries (id int primary key)");
        return database;
    }

    private static int update(DataSource database, String sql) throws SQLException {
        try (Connection connection = database.getConnection();
                Statement statement = connection.createStatement()) {
            return statement.executeUpdate(sql);
        }
    }
}
