package dev.maynard.queue.internal.jms;

import dev.maynard.queue.internal.engine.Relocation;
import dev.maynard.queue.item.QueueException;
import dev.maynard.queue.operations.QueueOperations;
import dev.maynard.queue.operations.QueueReport;
import jakarta.jms.InvalidDestinationException;
import jakarta.jms.JMSException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Temporary queues are ordinary ones with a reserved name. Any such queue that no open connection owns is litter, from
 * a crash or from a deletion that a transaction held up, and is swept away.
 */
final class TemporaryQueues {
    private static final String PREFIX = Relocation.TEMPORARY_PREFIX;
    private static final Logger LOG = LoggerFactory.getLogger(TemporaryQueues.class);

    private final QueueOperations operations;
    private final Map<String, Object> owners = new ConcurrentHashMap<>();
    private final Set<String> litter = ConcurrentHashMap.newKeySet();

    TemporaryQueues(QueueOperations operations) {
        this.operations = operations;
        for (QueueReport queue : operations.list()) {
            if (queue.name().startsWith(PREFIX)) litter.add(queue.name());
        }
        sweep();
    }

    String create(Object owner) throws JMSException {
        String name = PREFIX + UUID.randomUUID();
        try {
            operations.create(name);
        } catch (QueueException e) {
            throw Errors.of(e);
        }
        owners.put(name, owner);
        return name;
    }

    /** Using the name of a deleted one would make a new queue, which nobody would ever read. */
    void checkNotDeleted(String name) throws InvalidDestinationException {
        if (!name.startsWith(PREFIX) || owners.containsKey(name)) return;
        throw new InvalidDestinationException("The temporary queue '" + name + "' has been deleted.");
    }

    void checkReader(String name, Object reader) throws InvalidDestinationException {
        if (owners.getOrDefault(name, reader).equals(reader)) return;
        throw new InvalidDestinationException("Only the connection that made '" + name + "' can receive from it.");
    }

    void delete(String name) {
        if (owners.remove(name) != null) litter.add(name);
        sweep();
    }

    private void sweep() {
        for (String name : List.copyOf(litter)) {
            try {
                operations.purge(name);
                operations.delete(name);
                litter.remove(name);
            } catch (QueueException e) {
                if (e.reason() == QueueException.Reason.NOT_FOUND) litter.remove(name);
                else LOG.debug("The temporary queue {} stays until the next sweep: {}", name, e.getMessage());
            }
        }
    }
}
