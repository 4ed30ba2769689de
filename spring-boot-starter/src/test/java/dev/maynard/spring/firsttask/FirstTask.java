package dev.maynard.spring.firsttask;

import dev.maynard.acms.Application;
import dev.maynard.acms.Task;
import dev.maynard.acms.access.Access;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Positive;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.simple.JdbcClient;

@SpringBootApplication
public class FirstTask {
    record Order(@NotBlank String item, @Positive int quantity) {}

    @Bean
    Application shop(JdbcClient jdbc) {
        var place = Task.taking(Order.class)
                .perform(order -> jdbc.sql("insert into orders values (:item, :quantity)")
                        .paramSource(order)
                        .update())
                .named("place-order");
        return Application.named("shop").task(place, Access.anyUser());
    }

    public static void main(String[] arguments) {
        SpringApplication.run(FirstTask.class, arguments);
    }
}
