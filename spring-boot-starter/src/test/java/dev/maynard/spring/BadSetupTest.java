package dev.maynard.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.adapters.jdbc.EnlistingDataSource;
import dev.maynard.dtm.operations.Operations;
import dev.maynard.spring.fixture.Contexts;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

class BadSetupTest {
    @TempDir
    Path directory;

    /** In this table {@code ~} stands for {@code maynard.datasources.}. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            maynard.default-timout=5s                             | Did you mean maynard.default-timeout?
            maynard.datasource.url=jdbc:h2:mem:s3cret             | no property maynard.datasource.url
            ~a.url=jdbc:h2:mem: ~a.pasword=s3cret                 | Did you mean ~a.password?
            ~url=jdbc:h2:mem:s3cret                               | Put the database's name first
            maynard.queues.named.a.max-dept=1                     | Did you mean maynard.queues.named.a.max-depth?
            maynard.queues.named.a.max-deliveries=0               | maynard.queues.named.a cannot be applied
            maynard.queues.defaults.error-queue=                  | maynard.queues.defaults cannot be applied
            maynard.queues.sets.all.queue-weight=2                | must have 1 to 100 members
            ~a.password=s3cret                                    | Set ~a.url
            ~a.url=h2:mem:s3cret                                  | ~a.url is not a JDBC URL
            ~a.url=jdbc:unheard:s3cret                            | set ~a.xa-data-source-class-name
            ~a.url=jdbc:unheard:s3cret ~a.last-resource=true      | set ~a.driver-class-name
            ~a.url=jdbc:postgresql://:x:/?password=s3cret         | refused the value of ~a.url
            ~a.xa-data-source-class-name=no.Such                  | no.Such is not on the class path
            ~a.xa-data-source-class-name=org.h2.Driver            | is not a javax.sql.XADataSource
            ~a.url=jdbc:h2:mem: ~a.xa-properties.pasword=s3cret   | no setter for [pasword]
            ~a.url=jdbc:h2:mem: ~a.driver-class-name=x            | only for a last resource
            ~a.last-resource=true ~a.xa-properties.user=x         | its XA settings would be ignored
            ~a.url=jdbc:h2:mem: ~a.max-pool-size=0                | ~a.max-pool-size is 0
            ~a.url=jdbc:h2:mem: ~a.max-pool-size=many             | Give a whole number
            ~a.url=jdbc:h2:mem: ~a.max-pool-size=2 ~a.min-idle=3  | ~a.min-idle (3) is above
            ~a.url=jdbc:h2:mem: ~a.jpa.properties.x=y             | Set ~a.jpa.packages
            ~a.url=x ~b.url=x ~a.jpa.packages=x                   | Set primary=true on one
            ~a.url=x ~b.url=x ~a.primary=true ~b.primary=true     | More than one database
            ~a.url=x ~a.primary=true spring.datasource.url=x      | spring.datasource.* is the primary one
            ~a.url=x maynard.datasource.max-pool-size=3           | but there is none
            ~transactionManager.url=x                             | 'transactionManager', which is taken
            maynard.default-timeout=0                             | maynard.default-timeout is not above zero
            maynard.default-timeout=400d                          | to 365 days
            ~a.url=jdbc:h2:mem: ~a.max-pool-size=10001            | Correct the settings under ~a
            maynard.recovery-interval=soon                        | Give a duration
            maynard.shutdown-grace=-1s                            | maynard.shutdown-grace is negative
            maynard.log.directory=                                | maynard.log.directory is blank
            maynard.log.url=jdbc:h2:mem:;PASSWORD=s3cret          | Both maynard.log.url and maynard.log.directory
            maynard.log.password=s3cret                           | but maynard.log.url is not
            maynard.log.pasword=s3cret                            | Did you mean maynard.log.password?
            maynard.log.lease=10ms                                | maynard.log.lease is under a second
            maynard.operator-role=                                | maynard.operator-role is blank
            """)
    void badPropertiesStopStartUpWithAnExplanationAndNoSecret(String properties, String expected) {
        assertExplained(
                Contexts.on(directory).withPropertyValues(inFull(properties).split(" ", -1)), inFull(expected));
    }

    @Test
    void aLogDirectoryThatCannotBeMadeIsNamed() throws IOException {
        Path file = Files.createFile(directory.resolve("log"));

        assertExplained(Contexts.on(directory), "cannot open its transaction log in " + file);
    }

    @Test
    void entitiesWithoutJpaNameTheMissingDependency() {
        assertExplained(
                Contexts.withTwoDatabases(directory)
                        .withClassLoader(new FilteredClassLoader("org.springframework.boot.jpa"))
                        .withPropertyValues("maynard.datasources.ledger.jpa.packages=x"),
                "Add spring-boot-starter-data-jpa");
    }

    @Test
    void aMisspeltEnvironmentVariableIsRefused() {
        assertExplained(
                withVariables(Map.of("MAYNARD_LOG_DIRECTROY", "s3cret")), "Did you mean maynard.log.directory?");
    }

    @Test
    void environmentVariablesDeclareADatabaseAmongThoseOfOtherPrograms() {
        withVariables(Map.of(
                        "MAYNARD_DATASOURCES_LEDGER_URL", Contexts.newH2(),
                        "MAYNARD_DATASOURCES_LEDGER_MAXPOOLSIZE", "3",
                        "MAYNARD_DATASOURCES_LEDGER_MAX_WAIT", "5s",
                        "MAYNARD_DATASOURCES_LEDGER_XAPROPERTIES_USER", "ann",
                        "MAYNARD_NODE_NAME", "pod-1",
                        "MAYNARD_SERVICE_HOST", "set by an orchestrator",
                        "MAYNARD_JVM", "set by a script"))
                .run(context -> {
                    assertThat(context.getBean(Operations.class).service().nodeName())
                            .isEqualTo("pod-1");
                    assertThat(context.getBean(EnlistingDataSource.class).pool().maxSize())
                            .isEqualTo(3);
                });
    }

    private ApplicationContextRunner withVariables(Map<String, Object> variables) {
        String name = StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME;
        return Contexts.on(directory)
                .withInitializer(context -> context.getEnvironment()
                        .getPropertySources()
                        .replace(name, new SystemEnvironmentPropertySource(name, variables)));
    }

    private static String inFull(String text) {
        return text.replace("~", "maynard.datasources.");
    }

    static void assertExplained(ApplicationContextRunner runner, String expected) {
        runner.run(context -> {
            assertThat(context).hasFailed();
            StringWriter trace = new StringWriter();
            context.getStartupFailure().printStackTrace(new PrintWriter(trace));
            FailureAnalysis analysis = new SetupFailureAnalyzer().analyze(context.getStartupFailure());

            assertThat(analysis).as(trace.toString()).isNotNull();
            assertThat(analysis.getDescription() + " " + analysis.getAction()).contains(expected);
            assertThat(trace.toString()).doesNotContain("s3cret");
        });
    }
}
