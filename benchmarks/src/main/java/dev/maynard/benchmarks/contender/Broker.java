package dev.maynard.benchmarks.contender;

import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSException;
import jakarta.jms.Session;
import jakarta.transaction.TransactionManager;
import java.sql.SQLException;
import java.util.Map;
import javax.sql.DataSource;

/** A message broker that has been started, with its transaction manager. It lives until its JVM is killed. */
public interface Broker {
    /** A session that works in global transactions. */
    record Branch(Session session, Enlistment enlistment) {}

    /** Whatever must follow {@code begin} for a session to be part of the transaction. */
    interface Enlistment {
        void run() throws Exception;
    }

    /** The settings that bear on speed. */
    Map<String, String> settings();

    ConnectionFactory connectionFactory();

    TransactionManager transactionManager();

    /** A session on a started connection of its own. */
    Branch newBranch() throws JMSException;

    /** An enlisting pool that always holds {@code size} connections. */
    DataSource database(String url, int size) throws SQLException;
}
