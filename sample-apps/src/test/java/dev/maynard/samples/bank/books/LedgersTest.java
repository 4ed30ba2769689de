package dev.maynard.samples.bank.books;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.EntityManager;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class LedgersTest {
    private final List<String> locks = new ArrayList<>();

    private EntityManager recording(String region) {
        return (EntityManager) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {EntityManager.class}, (self, method, arguments) -> {
                    locks.add(region + " " + arguments[1]);
                    return new Branch();
                });
    }

    @Test
    void transfersInOppositeDirectionsLockInTheSameOrder() {
        Ledgers ledgers = new Ledgers(recording("east"), recording("west"));

        ledgers.lockInOrder(1000, 1001);
        ledgers.lockInOrder(1001, 1000);

        assertThat(locks).containsExactly("east 10", "west 11", "east 10", "west 11");
    }
}
