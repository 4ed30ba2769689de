package dev.maynard.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.dtm.internal.hosting.Note;
import dev.maynard.log.internal.sql.SqlStore;
import dev.maynard.log.internal.sql.StoreUrl;
import dev.maynard.spring.fixture.Contexts;
import java.nio.file.Path;
import java.time.Duration;
import java.util.UUID;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.SpringBootConfiguration;

class SharedStoreTest {
    private final String url = "jdbc:h2:mem:" + UUID.randomUUID() + ";DB_CLOSE_DELAY=-1";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            maynard.application-name=till spring.application.name=shop | till
            spring.application.name=shop                               | shop
            maynard.log.lease=2s                                       | dev.maynard.spring.SharedStoreTest$Main
            """)
    void aUrlIsAllThatANodeNeeds(String properties, String application) {
        Contexts.onStore(url)
                .withUserConfiguration(Main.class)
                .withPropertyValues(properties.split(" ", -1))
                .run(context -> {
                    assertThat(context).hasNotFailed();
                    try (SqlStore store = SqlStore.open(new StoreUrl(url, null, null), "test", Duration.ofSeconds(9))) {
                        assertThat(store.beat().logs())
                                .filteredOn(log -> log.isOfKind("transactions"))
                                .extracting(log -> Note.decode(log.note()))
                                .extracting(Note::application)
                                .containsExactly(application);
                    }
                    assertThat(Path.of("maynard-log")).doesNotExist();
                });
    }

    @SpringBootConfiguration(proxyBeanMethods = false)
    static class Main {}
}
