package dev.maynard.queue;

import dev.maynard.queue.internal.engine.QueueEngine;
import dev.maynard.queue.internal.xa.QueueXaResource;
import javax.transaction.xa.XAResource;

/**
 * The queues for a transaction manager other than Maynard's. Enlist {@link #xaResource}, and then work through {@link
 * #queue}. A session serves one transaction at a time, and holds nothing that needs closing.
 */
public final class XaQueueSession {
    private final QueueEngine engine;
    private final QueueXaResource resource;

    XaQueueSession(QueueEngine engine, QueueXaResource resource) {
        this.engine = engine;
        this.resource = resource;
    }

    /** Any session's resource can list and finish the prepared branches of all, so one also serves for recovery. */
    public XAResource xaResource() {
        return resource;
    }

    /** A queue whose puts and takes belong to the branch that is started on this session. With none, they are refused. */
    public RecoverableQueue queue(String name) {
        return new RecoverableQueue(engine, resource::associated, name);
    }
}
