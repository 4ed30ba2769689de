package dev.maynard.adapters.jms.internal.broker;

import jakarta.jms.XAConnectionFactory;
import javax.transaction.xa.XAResource;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What Artemis needs and offers beyond JMS. It is reached by reflection, and other providers are left as they are. */
final class Artemis {
    private static final Logger LOG = LoggerFactory.getLogger(Artemis.class);
    private static final Integer DEFAULT_WINDOW_BYTES = 1024 * 1024;

    private Artemis() {}

    static void adjust(String resourceName, XAConnectionFactory factory) {
        if (ask(factory, "isPreAcknowledge") instanceof Boolean early && early) {
            throw new IllegalArgumentException("Resource '" + resourceName + "' has preAcknowledge = true, so a"
                    + " rollback would lose the messages that it had received. Turn that off.");
        }
        // A consumer that lives for one message would take a megabyte of them, and keep them from all the others.
        if (!DEFAULT_WINDOW_BYTES.equals(ask(factory, "getConsumerWindowSize"))) return;
        try {
            factory.getClass().getMethod("setConsumerWindowSize", int.class).invoke(factory, 0);
        } catch (ReflectiveOperationException e) {
            LOG.warn(
                    "Resource '{}' has a factory that is already in use, so its prefetch stays on, and one consumer"
                            + " can starve the others. Add consumerWindowSize=0 to its URL.",
                    resourceName);
        }
    }

    /** The node id, which a persistent broker keeps beside its journal and shares with its backup. */
    static String identity(XAResource session) {
        return ask(session, "getNodeId") instanceof String id ? id : "";
    }

    private static @Nullable Object ask(Object target, String getter) {
        for (Class<?> type = target.getClass(); type != null; type = type.getSuperclass()) {
            if (!type.getName().startsWith("org.apache.activemq.artemis.")) continue;
            try {
                return type.getMethod(getter).invoke(target);
            } catch (ReflectiveOperationException e) {
                LOG.debug("This version of Artemis does not answer {}.", getter, e);
            }
        }
        return null;
    }
}
