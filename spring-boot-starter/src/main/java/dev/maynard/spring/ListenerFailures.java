package dev.maynard.spring;

import dev.maynard.queue.internal.jms.QueuesConnectionFactory;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.SmartLifecycle;
import org.springframework.jms.config.JmsListenerEndpointRegistry;
import org.springframework.jms.listener.AbstractMessageListenerContainer;
import org.springframework.jms.listener.MessageListenerContainer;
import org.springframework.jms.listener.adapter.ListenerExecutionFailedException;
import org.springframework.util.ErrorHandler;

/**
 * Keeps a {@code @JmsListener}'s exception with its message, for the operator who finds that in the error queue. JMS
 * has no way to say why a transaction rolls back, but Spring calls a container's error handler just before it does.
 *
 * <p>It is a lifecycle only so as to run after the containers are made, and before they start.
 */
final class ListenerFailures implements SmartLifecycle {
    private static final Log LOG = LogFactory.getLog(ListenerFailures.class);

    private final ObjectProvider<JmsListenerEndpointRegistry> registries;
    private volatile boolean running;

    private record Recorder(
            QueuesConnectionFactory queues, @Nullable ErrorHandler own) implements ErrorHandler {
        @Override
        public void handleError(Throwable failure) {
            boolean wrapped = failure instanceof ListenerExecutionFailedException;
            queues.failFirstReceived(
                    String.valueOf(wrapped && failure.getCause() != null ? failure.getCause() : failure));
            if (own == null) LOG.warn("A JMS listener failed.", failure);
            else own.handleError(failure);
        }
    }

    ListenerFailures(ObjectProvider<JmsListenerEndpointRegistry> registries) {
        this.registries = registries;
    }

    @Override
    public void start() {
        registries.forEach(registry -> registry.getListenerContainers().forEach(ListenerFailures::watch));
        running = true;
    }

    private static void watch(MessageListenerContainer candidate) {
        if (candidate instanceof AbstractMessageListenerContainer container
                && container.getConnectionFactory() instanceof QueuesConnectionFactory queues
                && !(container.getErrorHandler() instanceof Recorder)) {
            container.setErrorHandler(new Recorder(queues, container.getErrorHandler()));
        }
    }

    @Override
    public int getPhase() {
        return 0;
    }

    @Override
    public void stop() {
        running = false;
    }

    @Override
    public boolean isRunning() {
        return running;
    }
}
