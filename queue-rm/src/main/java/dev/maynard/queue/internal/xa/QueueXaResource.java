package dev.maynard.queue.internal.xa;

import dev.maynard.queue.internal.engine.UnitOfWork;
import javax.transaction.xa.XAResource;

/** One association with the queues' branches. */
public abstract class QueueXaResource implements XAResource {
    public abstract UnitOfWork associated();
}
