package dev.maynard.adapters.jms;

import dev.maynard.testkit.server.FreePort;
import jakarta.jms.JMSConsumer;
import jakarta.jms.JMSContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.activemq.artemis.api.core.QueueConfiguration;
import org.apache.activemq.artemis.api.core.RoutingType;
import org.apache.activemq.artemis.core.config.Configuration;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.security.CheckType;
import org.apache.activemq.artemis.core.security.Role;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.ActiveMQServers;
import org.apache.activemq.artemis.core.server.JournalType;
import org.apache.activemq.artemis.core.settings.impl.AddressSettings;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;
import org.apache.activemq.artemis.jms.client.ActiveMQXAConnectionFactory;
import org.apache.activemq.artemis.spi.core.security.ActiveMQSecurityManager;

/** A real, persistent Artemis on a loopback port, which it keeps across restarts. */
final class TestBroker {
    static final String USER = "teller";
    static final String PASSWORD = "right-horse";

    private final Path directory;
    private final String url;
    private volatile ActiveMQServer server;

    TestBroker(Path directory) {
        this.directory = directory;
        url = "tcp://127.0.0.1:" + FreePort.find();
    }

    void start() throws Exception {
        start(configuration -> {});
    }

    void start(Consumer<Configuration> changes) throws Exception {
        Configuration configuration = new ConfigurationImpl()
                .setPersistenceEnabled(true)
                .setJournalType(JournalType.NIO)
                .setJournalFileSize(1 << 20)
                .setJournalBufferTimeout_NIO(100_000)
                .setJournalDatasync(false)
                .setSecurityEnabled(false)
                .setJMXManagementEnabled(false)
                .setMaxDiskUsage(-1)
                .addAcceptorConfiguration("tcp", url + "?protocols=CORE&quietPeriod=0")
                .addAddressSetting("#", new AddressSettings().setMaxDeliveryAttempts(-1));
        configuration.setBrokerInstance(directory.toFile());
        changes.accept(configuration);
        server = ActiveMQServers.newActiveMQServer(configuration, null, new OneUser());
        server.start();
    }

    void stop() throws Exception {
        server.stop();
    }

    void restart() throws Exception {
        stop();
        start();
    }

    ActiveMQServer server() {
        return server;
    }

    String url() {
        return url;
    }

    ActiveMQXAConnectionFactory xaFactory() {
        return new ActiveMQXAConnectionFactory(url);
    }

    void createQueue(String name) throws Exception {
        server.createQueue(QueueConfiguration.of(name).setRoutingType(RoutingType.ANYCAST));
    }

    /** Sends past the adapter. */
    void put(String queue, String... bodies) {
        try (ActiveMQConnectionFactory plain = new ActiveMQConnectionFactory(url);
                JMSContext context = plain.createContext(JMSContext.SESSION_TRANSACTED)) {
            for (String body : bodies) context.createProducer().send(context.createQueue(queue), body);
            context.commit();
        }
    }

    /** Takes, past the adapter, all that a consumer can get now. */
    List<String> drain(String queue) {
        List<String> bodies = new ArrayList<>();
        try (ActiveMQConnectionFactory plain = new ActiveMQConnectionFactory(url);
                JMSContext context = plain.createContext();
                JMSConsumer consumer = context.createConsumer(context.createQueue(queue))) {
            for (String body; (body = consumer.receiveBodyNoWait(String.class)) != null; ) bodies.add(body);
        }
        return bodies;
    }

    /** Counts those that are on their way to a consumer too. */
    long depth(String queue) {
        return server.locateQueue(queue).getMessageCount();
    }

    int prepared() {
        return server.getResourceManager().getPreparedTransactions().size();
    }

    private static final class OneUser implements ActiveMQSecurityManager {
        @Override
        public boolean validateUser(String user, String password) {
            return USER.equals(user) && PASSWORD.equals(password);
        }

        @Override
        public boolean validateUserAndRole(String user, String password, Set<Role> roles, CheckType check) {
            return validateUser(user, password);
        }
    }
}
