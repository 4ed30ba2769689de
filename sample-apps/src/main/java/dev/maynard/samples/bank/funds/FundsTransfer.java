package dev.maynard.samples.bank.funds;

import dev.maynard.acms.Application;
import dev.maynard.acms.Monitor;
import dev.maynard.acms.Task;
import dev.maynard.acms.access.Access;
import dev.maynard.acms.access.Menu;
import dev.maynard.acms.procedure.ServerLimits;
import dev.maynard.queue.QueueManager;
import dev.maynard.queue.item.QueueException;
import dev.maynard.samples.bank.books.Bookkeeper;
import dev.maynard.samples.bank.books.Region;
import dev.maynard.samples.bank.funds.Workflow.Receipt;
import dev.maynard.samples.bank.storage.Location;
import dev.maynard.samples.bank.tasks.BankTasks;
import java.time.Duration;
import java.util.List;
import javax.sql.DataSource;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The application {@code funds}: its wiring, who may run each task, and its menu. */
@Configuration(proxyBeanMethods = false)
public final class FundsTransfer {
    static final String NAME = "funds";

    /** How long a payment stays on one person's screen. */
    private static final Duration SCREEN_TIME = Duration.ofMinutes(10);

    FundsTransfer() {}

    public static Menu menu() {
        return Menu.named("funds-transfer")
                .task(NAME, "enter")
                .task(NAME, "verify")
                .task(NAME, "supervise")
                .task(NAME, "track")
                .task(NAME, "position");
    }

    static Task<Instruction, Receipt> entry(Workflow workflow) {
        return Task.taking(Instruction.class)
                .process(
                        Receipt.class,
                        (instruction, task) ->
                                workflow.enter(instruction, task.caller().name()))
                .named("enter")
                .titled("Enter a payment")
                .described("Takes down a payment to another bank. No money moves until a colleague has verified it.");
    }

    @Bean
    Application funds(Workflow workflow, QueueManager queues, Journal journal, Wire wire) {
        Access staff = Access.roles(BankTasks.TELLER, BankTasks.SUPERVISOR);
        return Application.named(NAME)
                .titled("Funds transfer")
                .task(entry(workflow), Access.roles(BankTasks.TELLER))
                .task(Verification.task(workflow), staff)
                .task(Supervision.task(workflow), Access.roles(BankTasks.SUPERVISOR))
                .task(Tracking.task(journal), staff)
                .task(Position.task(queues.operations(), wire), staff)
                .task(Transmitter.task(workflow), Access.roles(Transmitter.ROLE))
                .servers("default", ServerLimits.between(1, 2))
                .conversationTimeout(SCREEN_TIME)
                .refusing(QueueException.class);
    }

    @Bean
    Workflow workflow(QueueManager queues, Bookkeeper books, Location location, Journal journal, Wire wire) {
        return new Workflow(queues, SCREEN_TIME, new Accounts(books, location.chart()), journal, wire);
    }

    @Bean
    Journal journal(BeanFactory beans) {
        return new Journal(beans.getBean(Region.EAST.toString(), DataSource.class));
    }

    /** In the other database, if the bank has two. */
    @Bean
    Wire wire(Location location, BeanFactory beans) {
        List<Region> regions = location.chart().regions();
        return new Wire(beans.getBean(regions.get(regions.size() - 1).toString(), DataSource.class));
    }

    @Bean
    Transmitter transmitter(Workflow workflow, Monitor monitor) {
        return new Transmitter(workflow, monitor);
    }
}
