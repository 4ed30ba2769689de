package dev.maynard.spring.example;

import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

@Service
public class Checkout {
    private final JdbcClient orders;
    private final JdbcClient ledger;

    public Checkout(JdbcClient orders, @Qualifier("ledger") JdbcClient ledger) {
        this.orders = orders;
        this.ledger = ledger;
    }

    @Transactional // both rows, or neither
    public void place(int order, int cents) {
        orders.sql("insert into orders values (?)").params(order).update();
        ledger.sql("insert into charges values (?, ?)").params(order, cents).update();
    }
}
