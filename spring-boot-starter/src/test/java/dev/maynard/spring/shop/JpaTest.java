package dev.maynard.spring.shop;

import static dev.maynard.spring.fixture.Contexts.newH2;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.spring.fixture.Contexts;
import dev.maynard.spring.fixture.Items;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceContext;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Import;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.transaction.annotation.Transactional;

class JpaTest {
    @TempDir
    Path directory;

    @AutoConfigurationPackage
    @Import(Stock.class)
    static class Shop {}

    static class Stock {
        private final ItemRepository repository;
        private final EntityManager main;
        private final EntityManager ledger;

        @PersistenceContext(unitName = "ledger")
        EntityManager ledgerByUnit;

        Stock(ItemRepository repository, EntityManager main, @Qualifier("ledger") EntityManager ledger) {
            this.repository = repository;
            this.main = main;
            this.ledger = ledger;
        }

        /** Neither insert is sent until the flush at commit, which is also the first use of the ledger. */
        @Transactional
        public void add(int mainId, int ledgerId) {
            repository.save(new Item(mainId));
            ledger.persist(new Item(ledgerId));
            assertThat(main.find(Item.class, mainId)).isNotNull();
            assertThat(ledgerByUnit.find(Item.class, ledgerId)).isNotNull();
        }

        @Transactional(readOnly = true)
        public long count() {
            return repository.count()
                    + ledger.createQuery("select count(i) from Item i", Long.class)
                            .getSingleResult();
        }
    }

    @Test
    void aSecondUnitStandsBesideSpringBootsOwn() {
        runner(Shop.class)
                .withPropertyValues("spring.datasource.url=" + newH2())
                .run(context -> {
                    assertThat(context.getBean(EntityManagerFactory.class).getName())
                            .isEqualTo("default");
                    assertAtomic(context);
                });
    }

    @Test
    void twoNamedDatabasesEachGetAUnitOverTheSameEntities() {
        runner(Shop.class)
                .withPropertyValues(
                        "maynard.datasources.orders.url=" + newH2(),
                        "maynard.datasources.orders.primary=true",
                        "maynard.datasources.orders.jpa.packages=" + Item.class.getPackageName())
                .run(context -> {
                    assertThat(context.getBean(EntityManagerFactory.class).getName())
                            .isEqualTo("orders");
                    assertThat(context.getBeansOfType(EntityManagerFactory.class))
                            .hasSize(2);
                    assertAtomic(context);
                });
    }

    @EnableJpaRepositories(entityManagerFactoryRef = "ledgerEntityManagerFactory")
    @AutoConfigurationPackage
    static class RepositoriesOnTheLedger {}

    @Test
    void repositoriesCanLiveOnANamedDatabase() {
        runner(RepositoriesOnTheLedger.class)
                .withPropertyValues("spring.datasource.url=" + newH2())
                .run(context -> {
                    context.getBean(ItemRepository.class).save(new Item(1));

                    assertThat(Items.inLedger(context).ids()).containsExactly(1);
                    assertThat(Items.inMain(context).ids()).isEmpty();
                });
    }

    private ApplicationContextRunner runner(Class<?> application) {
        return Contexts.on(directory, "hibernate", "data.jpa")
                .withUserConfiguration(application)
                .withPropertyValues(
                        "spring.jpa.hibernate.ddl-auto=create",
                        "maynard.datasources.ledger.url=" + newH2(),
                        "maynard.datasources.ledger.jpa.packages=" + Item.class.getPackageName(),
                        "maynard.datasources.ledger.jpa.properties.hibernate.jdbc.batch_size=17");
    }

    private static void assertAtomic(ApplicationContext context) {
        Stock stock = context.getBean(Stock.class);
        stock.add(1, 101);
        assertThatThrownBy(() -> stock.add(2, 101)).hasStackTraceContaining("primary key violation");

        assertThat(Items.inMain(context).ids()).containsExactly(1);
        assertThat(Items.inLedger(context).ids()).containsExactly(101);
        assertThat(stock.count()).isEqualTo(2);
        assertThat(Items.inLedger(context)
                        .jdbc()
                        .sql("select * from item")
                        .query()
                        .singleRow())
                .as("Spring Boot's naming")
                .containsKey("SHORT_NAME");
        assertThat(context.getBean("ledgerEntityManagerFactory", EntityManagerFactory.class)
                        .getProperties())
                .containsEntry("hibernate.jdbc.batch_size", "17");
    }
}
