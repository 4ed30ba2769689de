package dev.maynard.spring.example;

import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jms.annotation.JmsListener;
import org.springframework.jms.core.JmsClient;

/** The manual's listener. It is no component, so that the example application does not pick it up. */
public class Shipping {
    private final JdbcClient jdbc;
    private final JmsClient jms;

    public Shipping(JdbcClient jdbc, JmsClient jms) {
        this.jdbc = jdbc;
        this.jms = jms;
    }

    @JmsListener(destination = "orders", concurrency = "4")
    public void ship(int order) {
        jms.destination("receipts").send("Shipped " + order);
        jdbc.sql("insert into item (id) values (?)").params(order).update();
    }
}
