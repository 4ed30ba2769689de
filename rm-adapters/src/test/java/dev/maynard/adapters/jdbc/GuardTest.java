package dev.maynard.adapters.jdbc;

import static dev.maynard.adapters.jdbc.Sql.ask;
import static dev.maynard.adapters.jdbc.Sql.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.transaction.RollbackException;
import jakarta.transaction.Transaction;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringReader;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyManager;
import org.postgresql.core.BaseConnection;
import org.postgresql.jdbc.PgConnection;

/** Nothing that the application can reach from a connection commits by itself or outlives the transaction. */
class GuardTest extends DatabaseTest {
    @ParameterizedTest
    @CsvSource({"POSTGRES,false", "POSTGRES,true", "MARIADB,false", "MARIADB,true", "H2,false", "H2,true"})
    void aBranchCannotBeEndedThroughJdbcOrSql(Kind kind, boolean last) throws Exception {
        createDatabases(kind);
        connect(last, builder -> builder);
        begin(1, ledger);
        Connection connection = ledger.getConnection();
        Statement statement = connection.createStatement();
        List<ThrowingCallable> ways = new ArrayList<>(List.of(
                connection::commit,
                connection::rollback,
                () -> connection.setAutoCommit(true),
                () -> connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE),
                () -> statement.execute("commit"),
                () -> statement.executeUpdate("/* done */ Commit Work"),
                () -> statement.execute("update t set n = 1; commit"),
                () -> statement.addBatch("rollback"),
                () -> statement.execute("begin"),
                () -> connection.prepareStatement("commit").execute(),
                () -> connection.prepareCall("commit").execute()));
        ways.add(() -> statement.execute(kind == Kind.POSTGRES ? "end" : "create table u (id int)"));
        ways.add(() -> statement.execute(kind == Kind.POSTGRES ? "abort" : "set autocommit = 1"));

        for (ThrowingCallable way : ways) {
            assertThatThrownBy(way).hasMessageContaining("'ledger' is in a global transaction");
        }
        assertThat(ask(ledger, "select count(*) from t")).isEqualTo("1");
        manager.rollback();
        assertThat(ledgerDb.ids()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void theCallsThatFrameworksMakeOnTheWayCommitNothing(Kind kind) throws Exception {
        open(kind);
        begin(1, orders);
        try (Connection connection = orders.getConnection();
                Statement statement = connection.createStatement()) {
            assertThat(connection.getAutoCommit()).isFalse();
            connection.setAutoCommit(false);
            connection.setReadOnly(true);
            connection.setTransactionIsolation(connection.getTransactionIsolation());
            connection.setSchema(connection.getSchema());
            connection.setCatalog(connection.getCatalog());
            connection.getMetaData().getTables(null, null, "t", null).close();
            assertThat(connection.isValid(5)).isTrue();
            statement.setQueryTimeout(30);
            statement.execute("insert into t values (2, 0)");
        }
        manager.rollback();

        assertThat(ordersDb.ids()).isEmpty();
    }

    @Test
    void sqlThatOnlyLooksLikeACommitRunsOnPostgres() throws Exception {
        open(Kind.POSTGRES);
        begin(1, orders);
        for (String sql : List.of(
                "select ';commit', E'\\\\'';commit', 1 as \";commit\" -- ;commit",
                "/* /* */ ;commit */ select $a$ $$;commit $a$, case when true then 1 end;",
                "do $$ begin perform 1; end $$",
                "create function one() returns int language sql begin atomic select 1; end",
                "create table u (id int); lock table u; truncate u")) {
            run(orders, sql);
            assertThatThrownBy(() -> run(orders, sql + "\n;end")).hasMessageContaining("is in a global transaction");
        }
        manager.rollback();
        assertThat(ordersDb.ids()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "POSTGRES | create procedure finish() language plpgsql as $$ begin commit; end $$",
                "MARIADB  | create procedure finish() commit"
            })
    void theServerRefusesACommitInsideAProcedure(Kind kind, String procedure) throws Exception {
        open(kind);
        ordersDb.run(procedure);
        begin(1, orders);

        assertThatThrownBy(() -> run(orders, "call finish()")).isInstanceOf(SQLException.class);
        manager.rollback();
        assertThat(ordersDb.ids()).isEmpty();
    }

    @Test
    void whatH2IsAllowedToRunReallyDoesNotCommit() throws Exception {
        open(Kind.H2);
        begin(1, orders);
        for (String sql : List.of(
                "values 1",
                "table t",
                "explain analyze select * from t",
                "show tables",
                "help select",
                "checkpoint",
                "savepoint s",
                "rollback to savepoint s",
                "release savepoint s",
                "with x as (select 1) select * from x",
                "merge into t values (1, 1)",
                "{call 1}",
                "create local temporary table scratch (id int) transactional",
                "set @x = 1",
                "set schema public",
                "set schema_search_path public",
                "set lock_timeout 1000",
                "set query_timeout 0",
                "set time zone 'UTC'")) {
            run(orders, sql);
            assertThat(ordersDb.ids()).as(sql).isEmpty();
        }
    }

    @ParameterizedTest
    @EnumSource
    void everyRoadBackLeadsToTheSameHandles(Kind kind) throws Exception {
        open(kind);
        begin(1, orders);
        Connection connection = orders.getConnection();
        PreparedStatement statement = connection.prepareStatement("select id from t");
        ResultSet rows = statement.executeQuery();
        DatabaseMetaData metadata = connection.getMetaData();

        assertThat(List.of(
                        statement.getConnection(),
                        metadata.getConnection(),
                        connection.unwrap(Connection.class),
                        metadata.unwrap(DatabaseMetaData.class).getConnection(),
                        statement.unwrap(Statement.class).getConnection(),
                        rows.unwrap(ResultSet.class).getStatement().getConnection()))
                .allSatisfy(found -> assertThat(found).isSameAs(connection));
        assertThat(rows.getStatement()).isSameAs(statement);
        Statement behindMetadata = metadata.getTables(null, null, "t", null).getStatement();
        if (behindMetadata != null) assertThat(behindMetadata.getConnection()).isSameAs(connection);

        connection.close();
        assertThat(statement.isClosed()).isTrue();
        assertThatThrownBy(connection::createStatement).hasMessageContaining("closed");
    }

    @Test
    void arraysAndCursorsLeadToTheSameHandles() throws Exception {
        open(Kind.POSTGRES);
        ordersDb.run("create function all_rows() returns refcursor language plpgsql as"
                + " $$ declare c refcursor; begin open c for select * from t; return c; end $$");
        begin(1, orders);
        Connection connection = orders.getConnection();
        PreparedStatement select = connection.prepareStatement("select ?, all_rows()");
        select.setArray(1, connection.createArrayOf("int4", new Integer[] {4, 5}));
        ResultSet row = select.executeQuery();
        row.next();
        Array array = (Array) row.getObject(1);

        assertThat(array.getResultSet().getStatement().getConnection()).isSameAs(connection);
        assertThat(((ResultSet) row.getObject(2)).getStatement().getConnection())
                .isSameAs(connection);
        manager.commit();
        assertThat((Integer[]) array.getArray()).containsExactly(4, 5);
        assertThatThrownBy(array::getResultSet).hasMessageContaining("has ended");
    }

    @Test
    void aLargeObjectCannotBeWrittenAfterItsTransaction() throws Exception {
        open(Kind.POSTGRES, builder -> builder.maxPoolSize(1));
        manager.begin();
        String id = ask(orders, "select lo_create(0)");
        ResultSet row = orders.getConnection().createStatement().executeQuery("select " + id + "::oid");
        row.next();
        Blob blob = row.getBlob(1);
        OutputStream stream = blob.setBinaryStream(1);
        stream.write(new byte[] {'o', 'k'});
        stream.flush();
        manager.commit();

        assertThatThrownBy(() -> blob.setBytes(1, new byte[] {'!'})).hasMessageContaining("has ended");
        assertThatThrownBy(() -> stream.write('!')).isInstanceOf(IOException.class);
        assertThat(ask(orders, "select encode(lo_get(" + id + "), 'escape')")).isEqualTo("ok");
    }

    @Test
    void copyJoinsTheTransactionAndDiesWithIt() throws Exception {
        open(Kind.POSTGRES);
        begin(1, ledger);
        PGConnection postgres = orders.getConnection().unwrap(PGConnection.class);
        CopyManager copy = postgres.getCopyAPI();
        copy.copyIn("copy t from stdin", new StringReader("1\t0\n"));
        manager.commit();
        manager.begin();
        new CopyManager(orders.getConnection().unwrap(BaseConnection.class))
                .copyIn("copy t from stdin", new StringReader("2\t0\n"));
        manager.rollback();

        assertThatThrownBy(() -> copy.copyIn("copy t from stdin", new StringReader("3\t0\n")));
        assertThatThrownBy(postgres::getCopyAPI).hasMessageContaining("has ended");
        commit(4, orders);
        assertThat(ordersDb.ids()).containsExactly(1, 4);
    }

    @Test
    void theDriversOwnTypesOfferNoWayToCommit() throws Exception {
        open(Kind.POSTGRES);
        begin(1, orders);
        Connection connection = orders.getConnection();
        BaseConnection view = connection.unwrap(BaseConnection.class);

        assertThat(view.getBackendPID()).isPositive();
        assertThat(connection.isWrapperFor(PgConnection.class)).isFalse();
        for (ThrowingCallable way : List.<ThrowingCallable>of(
                view::commit,
                () -> view.execSQLUpdate("commit"),
                () -> view.createStatement().execute("commit"),
                () -> connection.unwrap(PgConnection.class))) {
            assertThatThrownBy(way).hasMessageContaining("is in a global transaction");
        }
        manager.rollback();
        assertThat(ordersDb.ids()).isEmpty();
        assertThat(orders.pool().idle()).as("nothing unguarded was handed out").isEqualTo(1);
    }

    @Test
    void aTransactionEndedBehindOurBackNeverVotesYes() throws Exception {
        open(Kind.POSTGRES);
        begin(1, orders, ledger);
        CopyManager copy = orders.getConnection().unwrap(PGConnection.class).getCopyAPI();
        assertThatThrownBy(() -> copy.copyIn("rollback"));

        assertThatThrownBy(manager::commit)
                .isInstanceOf(RollbackException.class)
                .hasStackTraceContaining("driver's own API");
        assertThat(ledgerDb.ids()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void handlesDieWithTheirTransaction(Kind kind) throws Exception {
        open(kind, builder -> builder.maxPoolSize(1));
        begin(1, orders);
        Connection connection = orders.getConnection();
        PreparedStatement statement = connection.prepareStatement("insert into t values (2, 0)");
        ResultSet rows = connection.createStatement().executeQuery("select id from t");
        DatabaseMetaData metadata = connection.getMetaData();
        manager.commit();

        for (ThrowingCallable use : List.<ThrowingCallable>of(
                connection::createStatement,
                statement::execute,
                rows::next,
                () -> rows.getInt(1),
                metadata::getSchemas)) {
            assertThatThrownBy(use).hasMessageContaining("has ended");
        }
        rows.close();
        statement.close();
        connection.close();
        assertThat(ordersDb.ids()).containsExactly(1);
    }

    @Test
    void aConnectionFromElsewhereIsRefusedInsideATransaction() throws Exception {
        open(Kind.H2);
        Connection local = orders.getConnection();
        PreparedStatement early = local.prepareStatement("insert into t values (1, 0)");
        manager.begin();
        assertThatThrownBy(early::execute).hasMessageContaining("taken outside a transaction");
        assertThatThrownBy(local::createStatement).hasMessageContaining("taken outside a transaction");

        Connection outer = orders.getConnection();
        Transaction suspended = manager.suspend();
        manager.begin();
        assertThatThrownBy(outer::createStatement).hasMessageContaining("taken in another transaction");
        manager.rollback();
        manager.resume(suspended);
        manager.commit();
        assertThat(ordersDb.ids()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void anAbortedConnectionTakesTheTransactionWithIt(Kind kind) throws Exception {
        open(kind);
        begin(1, orders, ledger);
        ledger.getConnection().abort(Runnable::run);
        // This waits for the row's lock, and so for the server to see the link end. H2 has no link to cut.
        if (kind != Kind.H2) ledgerDb.run("insert into t values (1, 0)", "delete from t");

        assertThatThrownBy(manager::commit).isInstanceOf(RollbackException.class);
        commit(1, orders, ledger);
        assertThat(ordersDb.ids()).containsExactly(1).isEqualTo(ledgerDb.ids());
    }
}
