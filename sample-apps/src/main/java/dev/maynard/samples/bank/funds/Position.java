package dev.maynard.samples.bank.funds;

import dev.maynard.acms.Task;
import dev.maynard.acms.workspace.Label;
import dev.maynard.acms.workspace.Nothing;
import dev.maynard.queue.operations.QueueOperations;
import dev.maynard.queue.operations.QueueReport;
import java.util.List;

/** How many payments are at each stage. */
record Position(
        @Label("Waiting for a supervisor") long forSupervisor,
        @Label("Waiting to be verified") long toVerify,
        @Label("On someone's screen") long onScreen,
        @Label("Urgent, to be sent") long urgent,
        @Label("Routine, to be sent") long routine,
        @Label("Last sent") List<Wire.Message> sent) {

    static Task<Nothing, Position> task(QueueOperations queues, Wire wire) {
        return Task.taking(Nothing.class)
                .process(Position.class, (Nothing nothing) -> of(queues, wire))
                .named("position")
                .titled("Work in hand")
                .described("Counts the payments in each queue, and lists the last that were sent.")
                .readOnly();
    }

    private static Position of(QueueOperations queues, Wire wire) {
        return new Position(
                depth(queues, Workflow.SUPERVISOR),
                depth(queues, Workflow.VERIFY),
                depth(queues, Workflow.SUPERVISOR + Desk.ON_SCREEN) + depth(queues, Workflow.VERIFY + Desk.ON_SCREEN),
                depth(queues, Outbox.URGENT),
                depth(queues, Outbox.ROUTINE),
                wire.recent());
    }

    static long depth(QueueOperations queues, String name) {
        return queues.find(name).map(QueueReport::depth).orElse(0L);
    }
}
