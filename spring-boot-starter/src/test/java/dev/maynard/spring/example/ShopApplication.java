package dev.maynard.spring.example;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.jdbc.core.simple.JdbcClient;

/** Places one good order and one that the ledger refuses, and prints what each database then holds. */
@SpringBootApplication(proxyBeanMethods = false)
public class ShopApplication {
    public static void main(String[] arguments) {
        try (ConfigurableApplicationContext context = SpringApplication.run(ShopApplication.class, arguments)) {
            JdbcClient orders = context.getBean(JdbcClient.class);
            JdbcClient ledger = context.getBean("ledgerJdbcClient", JdbcClient.class);
            orders.sql("create table orders (id int)").update();
            ledger.sql("create table charges (id int, cents int check (cents > 0))")
                    .update();

            Checkout checkout = context.getBean(Checkout.class);
            checkout.place(1, 500);
            try {
                checkout.place(2, -500);
            } catch (DataIntegrityViolationException e) {
                System.out.println("refused 2");
            }
            System.out.println(
                    "orders " + orders.sql("select id from orders").query().singleColumn());
            System.out.println(
                    "charges " + ledger.sql("select id from charges").query().singleColumn());
        }
    }
}
