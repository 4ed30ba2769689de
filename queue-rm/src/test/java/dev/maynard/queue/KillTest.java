package dev.maynard.queue;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.dtm.TransactionService;
import dev.maynard.queue.item.Delivery;
import dev.maynard.testkit.process.JavaProcess;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class KillTest extends QueueStage {
    /** Works through the queue, and dies with no warning when it meets the poison. */
    static final class Consumer {
        private Consumer() {}

        public static void main(String[] arguments) throws Exception {
            TransactionService service = TransactionService.builder()
                    .logDirectory(Path.of(arguments[0]))
                    .start();
            RecoverableQueue orders = QueueManager.builder(service).start().queue("orders");
            while (true) {
                service.transactionManager().begin();
                Delivery item = orders.take(NO_WAIT).orElseThrow();
                if (item.text().equals("poison")) Runtime.getRuntime().halt(item.deliveryCount());
                service.transactionManager().commit();
            }
        }
    }

    @Test
    void anItemThatKillsItsProcessReachesTheErrorQueueAndHarmsNoOther() {
        operator.configure("orders", settings -> settings.withMaxDeliveries(2));
        put("before", "poison", "after");
        service.close();

        for (int delivery = 1; delivery <= 2; delivery++) {
            try (JavaProcess consumer = JavaProcess.start(Consumer.class, directory.toString())) {
                assertThat(consumer.awaitExit(LONG)).as("%s", consumer.lines()).isEqualTo(delivery);
            }
        }
        start();

        assertThat(only("orders").text()).isEqualTo("after");
        assertThat(only("orders").deliveryCount()).isZero();
        assertThat(only("errors").text()).isEqualTo("poison");
        assertThat(only("errors").failure().orElseThrow().reason()).contains("The process ended");
    }
}
