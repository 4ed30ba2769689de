package dev.maynard.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import dev.maynard.queue.item.Delivery;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueueException.Reason;
import dev.maynard.queue.item.QueuedItem;
import dev.maynard.queue.item.QueuedItem.State;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ItemsTest extends QueueStage {
    @Test
    void anItemComesBackAsItWentInAfterARestart() {
        Instant before = Instant.ofEpochMilli(System.currentTimeMillis());
        orders.put(Item.of("Grüße 🚚")
                .withHeader("z", "")
                .withHeader("名", "a\0b")
                .withKey("k€")
                .withPriority(7)
                .withTimeToLive(Duration.ofHours(1)));
        orders.put(Item.of(new byte[0]));
        restart();

        Delivery full = take();
        assertThat(full.text()).isEqualTo("Grüße 🚚");
        assertThat(full.headers()).containsExactly(entry("z", ""), entry("名", "a\0b"));
        assertThat(full.key()).contains("k€");
        assertThat(full.priority()).isEqualTo(7);
        assertThat(full.putAt()).isBetween(before, Instant.now());
        assertThat(full.expiresAt()).contains(full.putAt().plusSeconds(3600));
        assertThat(full.deliveryCount()).isOne();
        Delivery bare = take();
        assertThat(bare.body()).isEmpty();
        assertThat(bare.key()).isEmpty();
        assertThat(bare.expiresAt()).isEmpty();
        restart();
        assertThat(orders.take(NO_WAIT)).isEmpty();
    }

    @Test
    void theLargestItemFits() {
        byte[] body = new byte[Item.MAX_BODY_BYTES];
        new Random(1).nextBytes(body);
        String header = "名".repeat(Item.MAX_HEADER_LENGTH - 5);
        RecoverableQueue queue = queues.queue("名".repeat(200));
        queue.put(Item.of(body).withKey("名".repeat(Item.MAX_KEY_LENGTH)).withHeader("名", header));

        Delivery item = queue.take(NO_WAIT).orElseThrow();
        assertThat(Arrays.equals(item.body(), body)).isTrue();
        assertThat(item.headers()).containsExactly(entry("名", header));
        assertRefused(Reason.TOO_LARGE, "8000001 bytes", () -> Item.of(new byte[Item.MAX_BODY_BYTES + 1]));
    }

    @Test
    void takesGoByPriorityByAgeOrByKey() {
        Runnable fill = () -> {
            orders.put(Item.of("a").withPriority(1).withKey("x"));
            orders.put(Item.of("b").withPriority(9).withKey("y"));
            orders.put(Item.of("c").withKey("x"));
            orders.put(Item.of("d").withPriority(9));
            orders.put(Item.of("e").withPriority(1).withKey("x"));
        };
        fill.run();
        assertThat(drain(() -> orders.take(NO_WAIT))).containsExactly("b", "d", "c", "a", "e");
        fill.run();
        assertThat(drain(() -> orders.takeOldest(NO_WAIT))).containsExactly("a", "b", "c", "d", "e");
        fill.run();
        assertThat(orders.browseByKey("x").map(QueuedItem::text)).containsExactly("c", "a", "e");
        assertThat(drain(() -> orders.takeByKey("x", NO_WAIT))).containsExactly("c", "a", "e");
        assertThat(orders.takeByKey("", NO_WAIT)).isEmpty();
        assertThat(texts("orders")).containsExactly("b", "d");
    }

    @Test
    void aBrowseShowsEveryStateAndEndsThoughItemsKeepComing() throws Exception {
        orders.put(Item.of("taken").withKey("k"));
        orders.put(Item.of("ready").withKey("k"));
        orders.put(Item.of("delayed").withKey("k").withDelay(Duration.ofHours(1)));
        leftOpen(this::take);

        assertThat(orders.browseByKey("k").map(QueuedItem::state))
                .containsExactly(State.TAKEN, State.READY, State.DELAYED);
        List<String> seen = new ArrayList<>();
        orders.browse().forEach(item -> {
            seen.add(item.text());
            put("more");
        });
        assertThat(seen).containsExactly("taken", "ready", "delayed");
        assertThat(texts("never used")).isEmpty();
        assertThat(operator.find("never used")).isEmpty();
    }

    @Test
    void anIdIsNeverUsedAgain() {
        put("first");
        long first = take().id();
        restart();
        put("second");
        assertThat(take().id()).isGreaterThan(first);
    }

    @Test
    void aFullQueueRefusesAndLosesNothing() throws Exception {
        operator.configure("orders", settings -> settings.withMaxDepth(2).withMaxBodyBytes(3));
        put("a");
        committed(() -> {
            assertRefused(Reason.TOO_LARGE, "maxBodyBytes of queue 'orders', which is 3", () -> put("four"));
            put("b");
            assertRefused(Reason.FULL, "'orders' is full: its maxDepth is 2", () -> put("c"));
        });
        assertThat(take().text()).isEqualTo("a");
        rolledBack(() -> put("d"));
        put("e");
        assertThat(texts("orders")).containsExactly("b", "e");
    }

    @Test
    void badNamesAndWaitsAreRefusedByCause() {
        assertThatThrownBy(() -> queues.queue("")).hasMessageContaining("1 to 200");
        assertThatThrownBy(() -> queues.queue("x".repeat(201))).hasMessageContaining("has 201");
        assertThatThrownBy(() -> queues.queue("a\nb")).hasMessageContaining("character 2");
        assertThatThrownBy(() -> operator.create("orders ")).hasMessageContaining("space");
        assertThatThrownBy(() -> orders.take(Duration.ofMillis(-1))).hasMessageContaining("negative");
        queues.queue("../a/🚚").put(Item.of("fine"));
        assertThat(queues.queue("../a/🚚").take(Duration.ofSeconds(Long.MAX_VALUE)))
                .isPresent();
    }
}
