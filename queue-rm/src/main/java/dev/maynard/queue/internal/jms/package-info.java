/** Jakarta Messaging, point-to-point, on the queues. Start at {@code QueuesConnectionFactory}. */
@NullMarked
package dev.maynard.queue.internal.jms;

import org.jspecify.annotations.NullMarked;
