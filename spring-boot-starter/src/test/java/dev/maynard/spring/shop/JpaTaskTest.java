package dev.maynard.spring.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.acms.Application;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.spring.fixture.Contexts;
import dev.maynard.spring.fixture.Items;
import dev.maynard.spring.fixture.Tasks;
import jakarta.persistence.EntityManager;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.simple.JdbcClient;

class JpaTaskTest {
    @AutoConfigurationPackage
    static class Shop {
        @Bean
        Application shop(EntityManager entities, @Qualifier("ledger") JdbcClient ledger) {
            return Tasks.shop(Tasks.add(line -> {
                entities.persist(new Item(line.id() % 10));
                new Items(ledger).add(line.id());
            }));
        }
    }

    @Test
    void entitiesAreFlushedAtTheTasksCommitAndAFailedFlushUndoesItAll(@TempDir Path directory) {
        Contexts.withTwoDatabases(directory, "hibernate", "data.jpa")
                .withUserConfiguration(Shop.class)
                .run(context -> {
                    Tasks.run(context, 1);
                    assertThatThrownBy(() -> Tasks.run(context, 11))
                            .isInstanceOfSatisfying(
                                    TaskException.class,
                                    e -> assertThat(e.reason()).isEqualTo(TaskException.Reason.FAILED));

                    assertThat(Items.inMain(context).ids()).containsExactly(1);
                    assertThat(Items.inLedger(context).ids()).containsExactly(1);
                });
    }
}
