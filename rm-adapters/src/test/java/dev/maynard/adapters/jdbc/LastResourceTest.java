package dev.maynard.adapters.jdbc;

import static dev.maynard.adapters.jdbc.Sql.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.maynard.adapters.internal.pool.PoolSettings;
import dev.maynard.adapters.jdbc.internal.branch.LastDatabase;
import dev.maynard.adapters.jdbc.internal.session.Session;
import dev.maynard.dtm.resource.MarkerTable;
import jakarta.transaction.RollbackException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.sql.DataSource;
import javax.sql.XADataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class LastResourceTest extends DatabaseTest {
    private static final String MARKERS = "select marker_key from maynard_commit_marker";

    @ParameterizedTest
    @EnumSource
    void itCommitsWithAMarkerThatIsLaterCleanedUp(Kind kind) throws Exception {
        openWithLastResource(kind);
        List<String> markersAtSecondPhase = new CopyOnWriteArrayList<>();
        ordersTap.listener = event -> {
            if (event.equals("before commit")) markersAtSecondPhase.addAll(ledgerDb.column(MARKERS));
        };
        commit(1, ledger, orders);
        begin(2, orders, ledger);
        manager.rollback();

        assertThat(markersAtSecondPhase).hasSize(1);
        assertThat(ordersDb.ids()).containsExactly(1).isEqualTo(ledgerDb.ids());
        assertThat(ledger.problems()).isEmpty();
        eventually().until(() -> ledgerDb.column(MARKERS).isEmpty());
    }

    @Test
    void itCanShareATransactionWithAnotherVendor() throws Exception {
        ordersDb = Kind.POSTGRES.create(directory, "one");
        ledgerDb = Kind.H2.create(directory, "two");
        XADataSource xaDataSource = ordersDb.xa();
        DataSource plainDataSource = ledgerDb.plain();
        orders = EnlistingDataSource.builder(service, "orders", xaDataSource)
                .maxPoolSize(16)
                .build();
        ledger = EnlistingDataSource.lastResource(service, "ledger", plainDataSource)
                .build();
        commit(1, orders, ledger);

        assertThat(ordersDb.ids()).containsExactly(1).isEqualTo(ledgerDb.ids());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"MODE=PostgreSQL;DATABASE_TO_LOWER=TRUE", "MODE=MySQL;DATABASE_TO_UPPER=FALSE", "MODE=Oracle"})
    void h2WorksInMemoryAndInItsCompatibilityModes(String mode) throws Exception {
        String settings = directory.getFileName() + ";DB_CLOSE_DELAY=-1;" + mode;
        ordersDb = TestDatabase.withTable("jdbc:h2:mem:orders" + settings);
        ledgerDb = TestDatabase.withTable("jdbc:h2:mem:ledger" + settings);
        connect(true, builder -> builder);
        commit(1, orders, ledger);

        assertThat(ordersDb.ids()).containsExactly(1).isEqualTo(ledgerDb.ids());
        assertThat(orders.problems()).isEmpty();
        assertThat(ledger.problems()).isEmpty();
    }

    @Test
    void aloneItNeedsNoMarkerAndWithOthersTheErrorGivesTheDdl() throws Exception {
        createDatabases(Kind.POSTGRES);
        TestDatabase asAdmin = ledgerDb;
        String schema = asAdmin.column("select current_schema").get(0);
        asAdmin.run(
                "create role guest login", "grant usage on schema " + schema + " to guest", "grant all on t to guest");
        ledgerDb = new TestDatabase(asAdmin.url().replace("user=postgres", "user=guest"));
        connect(true, builder -> builder);
        commit(1, ledger);
        begin(2, orders, ledger);
        assertThatThrownBy(manager::commit)
                .isInstanceOf(RollbackException.class)
                .hasStackTraceContaining("Create it with: create table");
        assertThat(ordersDb.ids()).isEmpty();

        String ddl = ledger.problems().get(0).replaceAll("(?s).*Create it with: |; and grant.*", "");
        asAdmin.run(ddl, "grant select, insert, delete on maynard_commit_marker to guest");
        eventually().until(() -> ledger.problems().isEmpty());
        commit(3, orders, ledger);
        assertThat(ledgerDb.ids()).containsExactly(1, 3);
    }

    @Test
    void aMarkerTableWithoutTransactionsIsRefused() throws Exception {
        createDatabases(Kind.MARIADB);
        ledgerDb.run("create table maynard_commit_marker"
                + " (marker_key varchar(80) primary key, format_version int, marker blob) engine = MyISAM");
        connect(true, builder -> builder);
        begin(1, orders, ledger);

        assertThatThrownBy(manager::commit)
                .isInstanceOf(RollbackException.class)
                .hasStackTraceContaining("MyISAM");
        assertThat(ordersDb.ids()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void theMarkerFindsItsTableWhereverTheApplicationHasGone(Kind kind) throws Exception {
        openWithLastResource(kind);
        begin(1, orders, ledger);
        run(
                ledger,
                (kind == Kind.POSTGRES ? "set search_path = " : kind == Kind.H2 ? "set schema " : "use ")
                        + "information_schema");
        manager.commit();

        assertThat(ordersDb.ids()).containsExactly(1).isEqualTo(ledgerDb.ids());
    }

    @Test
    void aSecondLastResourceIsRefusedByName() throws Exception {
        openWithLastResource(Kind.H2);
        EnlistingDataSource second = EnlistingDataSource.lastResource(service, "archive", ordersDb.plain())
                .build();
        begin(1, ledger);

        assertThatThrownBy(second::getConnection)
                .isInstanceOf(SQLException.class)
                .hasMessageContainingAll("archive", "ledger");
        assertThat(second.pool().active()).isZero();
    }

    @Test
    void aCommitWhoseAnswerIsLostIsSettledByItsMarker() throws Exception {
        openWithLastResource(Kind.POSTGRES);
        AtomicBoolean first = new AtomicBoolean(true);
        ledgerTap.listener = event -> {
            if (event.equals("after commit") && first.getAndSet(false)) throw new SQLException("Link lost", "08006");
        };
        begin(1, orders, ledger);

        assertThat(catchThrowable(manager::commit) instanceof RollbackException).isFalse();
        eventually().until(() -> ordersDb.ids().equals(List.of(1)));
        assertThat(ledgerDb.ids()).containsExactly(1);
    }

    @ParameterizedTest
    @EnumSource
    void manyNodesCanStartAtOnceOnAnEmptySchema(Kind kind) throws Exception {
        ledgerDb = kind.create(directory, "two");
        CyclicBarrier together = new CyclicBarrier(16);
        ledgerTap.listener = event -> {
            if (event.equals("after getConnection")) together.await();
        };
        inParallel(16, () -> {
            markersIn(ledgerTap.on(ledgerDb.plain())).close();
            return null;
        });

        assertThat(ledgerDb.column(MARKERS)).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void settlingWaitsForAMarkerThatIsNotYetCommitted(Kind kind) throws Exception {
        ledgerDb = kind.create(directory, "two");
        MarkerTable markers = markersIn(ledgerDb.plain());
        try (Connection writer = ledgerDb.plain().getConnection()) {
            writer.setAutoCommit(false);
            write(writer, "a-1", 1);
            assertThatThrownBy(() -> markers.settle("a-1")).isInstanceOf(SQLException.class);
            assertThat(markers.settle("a-2")).isEmpty();
            writer.commit();
            write(writer, "a-3", 1);
            writer.rollback();
            write(writer, "b-1", 2);
            writer.commit();

            assertThat(markers.settle("a-1")).contains(new byte[] {0, 1, -1});
            assertThat(markers.settle("a-3")).isEmpty();
            assertThat(markers.list("a-")).containsExactly(new byte[] {0, 1, -1});
            assertThatThrownBy(() -> markers.settle("b-1")).hasMessageContaining("format_version 2");
            markers.delete(List.of("a-1", "a-9"));
            assertThat(ledgerDb.column(MARKERS)).containsExactly("b-1");
        } finally {
            markers.close();
        }
    }

    @ParameterizedTest
    @EnumSource
    void theTableIsAsItsGoldenFileSays(Kind kind) throws Exception {
        Session session = Session.open(kind.create(directory, "two").plain());
        try (InputStream golden = getClass().getResourceAsStream("/golden/marker-table-v1.sql")) {
            assertThat(new String(golden.readAllBytes(), StandardCharsets.UTF_8))
                    .contains("-- " + kind + "\ncreate table maynard_commit_marker "
                            + session.vendor().markerTableDefinition() + ";\n");
        } finally {
            session.close();
        }
    }

    private static void write(Connection connection, String key, int version) throws SQLException {
        try (PreparedStatement insert =
                connection.prepareStatement("insert into maynard_commit_marker values (?, ?, ?)")) {
            insert.setString(1, key);
            insert.setInt(2, version);
            insert.setBytes(3, new byte[] {0, 1, -1});
            insert.execute();
        }
    }

    private static MarkerTable markersIn(DataSource source) throws Exception {
        PoolSettings unused = new PoolSettings("ledger", 1, 0, Duration.ZERO, Duration.ZERO, Duration.ZERO);
        return new LastDatabase(source, unused, false).connect();
    }
}
