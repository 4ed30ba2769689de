package dev.maynard.adapters.jms.internal.broker;

import jakarta.jms.JMSException;
import jakarta.jms.XAConnection;

/** Opens the provider's connections, as the configured user. */
public interface Connector {
    XAConnection connect() throws JMSException;
}
