package dev.maynard.benchmarks.contender;

import com.arjuna.ats.jta.common.jtaPropertyManager;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSException;
import jakarta.jms.XAConnection;
import jakarta.jms.XASession;
import jakarta.transaction.TransactionManager;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import javax.sql.DataSource;
import org.apache.activemq.artemis.core.config.Configuration;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.ActiveMQServers;
import org.apache.activemq.artemis.core.server.JournalType;
import org.apache.activemq.artemis.core.settings.impl.AddressSettings;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;

/**
 * Artemis inside this JVM, reached without a socket, under Narayana. Each thread keeps its XA session and enlists it
 * by hand, which is less work than any JMS pool does.
 */
public final class ArtemisBroker implements Broker {
    private static final String ADDRESS = "vm://0";

    private final ActiveMQServer server;
    private final ActiveMQConnectionFactory factory = new ActiveMQConnectionFactory(ADDRESS);
    private final NarayanaEngine narayana;

    /**
     * Starts the broker and Narayana.
     *
     * @param libaio whether the journal uses Linux's asynchronous I/O, which needs {@link #unpackNativeLibrary}
     * @param bufferTimeout how long the journal gathers writes for one sync. The default, 3.3 ms, suits spinning disks.
     * @param prefetch whether consumers take messages ahead, which only works while each has a queue to itself
     */
    public ArtemisBroker(Path directory, boolean libaio, Duration bufferTimeout, boolean asyncPrepare, boolean prefetch)
            throws Exception {
        // Spares each transaction a call to the broker, which has a timeout of its own.
        jtaPropertyManager.getJTAEnvironmentBean().setXaTransactionTimeoutEnabled(false);
        narayana = new NarayanaEngine(directory.resolve("narayana"), asyncPrepare);

        Configuration configuration = new ConfigurationImpl()
                .setPersistenceEnabled(true)
                .setJournalSyncTransactional(true)
                .setJournalDatasync(true)
                // Artemis changes this to NIO where libaio is missing.
                .setJournalType(libaio ? JournalType.ASYNCIO : JournalType.NIO)
                .setJournalBufferTimeout_AIO((int) bufferTimeout.toNanos())
                .setJournalBufferTimeout_NIO((int) bufferTimeout.toNanos())
                // Files that are filled in advance and used again need no sync of their size.
                .setJournalMinFiles(10)
                .setJournalPoolFiles(20)
                .setJournalCompactMinFiles(20)
                .setMaxDiskUsage(-1)
                .setSecurityEnabled(false)
                .setJMXManagementEnabled(false)
                .addAddressSetting("#", new AddressSettings().setAutoDeleteQueues(false))
                .addAcceptorConfiguration("in-vm", ADDRESS);
        configuration.setBrokerInstance(directory.toFile());
        server = ActiveMQServers.newActiveMQServer(configuration);
        server.start();
        if (!server.isActive()) throw new IllegalStateException("Artemis did not start in " + directory + ".");

        factory.setCacheDestinations(true);
        factory.setProducerWindowSize(-1);
        if (!prefetch) factory.setConsumerWindowSize(0);
    }

    /** Artemis ships its bridge to libaio inside a jar, but loads it only from {@code java.library.path}. */
    public static void unpackNativeLibrary(Path directory) throws IOException {
        String name = "libartemis-native-64.so";
        try (InputStream library = ArtemisBroker.class.getResourceAsStream("/lib/linux-x86_64/" + name)) {
            if (library != null) Files.copy(library, directory.resolve(name));
        }
    }

    @Override
    public Map<String, String> settings() {
        Configuration running = server.getConfiguration();
        Map<String, String> settings = new TreeMap<>();
        settings.put("version", server.getVersion().getFullVersion());
        settings.put("journal", running.getJournalType().name());
        settings.put("journalBufferTimeoutNanos", String.valueOf(running.getJournalBufferTimeout_NIO()));
        settings.put("journalSyncTransactional", String.valueOf(running.isJournalSyncTransactional()));
        settings.put("journalDatasync", String.valueOf(running.isJournalDatasync()));
        settings.put("consumerWindowSize", String.valueOf(factory.getConsumerWindowSize()));
        narayana.settings().forEach((name, value) -> settings.put("narayana." + name, value));
        return settings;
    }

    @Override
    public ConnectionFactory connectionFactory() {
        return factory;
    }

    @Override
    public TransactionManager transactionManager() {
        return narayana.transactionManager();
    }

    @Override
    public Branch newBranch() throws JMSException {
        XAConnection connection = factory.createXAConnection();
        connection.start();
        XASession session = connection.createXASession();
        TransactionManager manager = transactionManager();
        return new Branch(session, () -> {
            if (!manager.getTransaction().enlistResource(session.getXAResource())) {
                throw new IllegalStateException("Narayana did not enlist Artemis.");
            }
        });
    }

    @Override
    public DataSource database(String url, int size) throws SQLException {
        return narayana.pool("accounts", url, size).dataSource();
    }
}
