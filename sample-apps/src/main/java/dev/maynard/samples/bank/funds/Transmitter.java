package dev.maynard.samples.bank.funds;

import dev.maynard.acms.Agent;
import dev.maynard.acms.Monitor;
import dev.maynard.acms.Task;
import dev.maynard.acms.access.Caller;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.workspace.Nothing;
import dev.maynard.queue.item.QueueException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;

/**
 * The paper's Fedwire process: an agent with no terminal, which sends one payment in each transaction. It waits for
 * work outside any, since on H2 the bank's transactions take turns and a waiting take would hold up the rest.
 */
final class Transmitter implements SmartLifecycle {
    static final String ROLE = "TRANSMITTER";

    private static final Duration PAUSE = Duration.ofMillis(500);

    private final Workflow workflow;
    private final Task<Nothing, Nothing> task;
    private final Agent agent;
    private volatile boolean running;
    private volatile CompletableFuture<?> sending = CompletableFuture.completedFuture(false);

    Transmitter(Workflow workflow, Monitor monitor) {
        this.workflow = workflow;
        this.task = task(workflow);
        this.agent = monitor.agent(Caller.named("transmitter", ROLE));
    }

    static Task<Nothing, Nothing> task(Workflow workflow) {
        return Task.taking(Nothing.class)
                .process(Nothing.class, (nothing, task) -> {
                    workflow.transmitNext(task.caller().name());
                    return nothing;
                })
                .named("transmit")
                .described("Sends the first payment of the transmit queue set.");
    }

    @Override
    public void start() {
        running = true;
        sending = CompletableFuture.runAsync(this::sendAll, work -> new Thread(work, "funds-transmitter").start());
    }

    private void sendAll() {
        while (running) sendNext();
    }

    private void sendNext() {
        try {
            if (workflow.awaitWorkToTransmit(PAUSE)) agent.run(FundsTransfer.NAME, task, new Nothing());
        } catch (TaskException | QueueException e) {
            LoggerFactory.getLogger(Transmitter.class).info("Payments wait to be sent: {}", e.getMessage());
            LockSupport.parkNanos(PAUSE.toNanos());
        }
    }

    @Override
    public void stop() {
        running = false;
        sending.join();
    }

    @Override
    public boolean isRunning() {
        return running;
    }
}
