package dev.maynard.spring.example;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.spring.fixture.Contexts;
import dev.maynard.testkit.process.JavaProcess;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the example in a JVM of its own, with nothing but the starter's required dependencies and a driver. */
class FirstFiveMinutesTest {
    private static final String REQUIRED =
            "(classes|test-classes|(ddtm-log|dtm-core|rm-adapters|h2|jspecify|slf4j-api|jul-to-slf4j"
                    + "|logback-(core|classic)|commons-logging|jakarta.(annotation|transaction)-api|micrometer-(commons|observation)"
                    + "|spring-(core|beans|aop|context|expression|tx|jdbc)"
                    + "|spring-boot(-autoconfigure|-jdbc|-sql|-transaction|-persistence)?)-\\d.*jar)";

    private static final String ACTUATOR_AND_WEB =
            "(micrometer-core|HdrHistogram|jackson-.*|tomcat-embed-core|spring-web(mvc)?"
                    + "|spring-boot-(actuator.*|health|micrometer-.*|jackson|web-server|tomcat|http-converter|webmvc|servlet))-\\d.*jar";

    private String libraries = REQUIRED;

    @TempDir
    Path directory;

    @Test
    void twoPropertiesAndOneMethodAreAtomicAcrossTwoDatabases() throws Exception {
        String properties = Files.readString(Path.of(
                getClass().getResource("/example/application.properties").toURI()));
        Path config = directory.resolve("application.properties");
        Files.writeString(config, properties.replace("./", directory.toUri().getPath()));

        List<String> output = run(0, "--spring.config.location=" + config.toUri());

        assertThat(output).containsSubsequence("refused 2", "orders [1]", "charges [1]");
        assertThat(output).noneMatch(line -> line.startsWith("WARN") || line.startsWith("ERROR"));
    }

    @Test
    void actuatorNeedsNoneOfJmsJpaAndSpringSecurity() {
        libraries = REQUIRED + "|" + ACTUATOR_AND_WEB;

        List<String> output = run(
                0,
                "--spring.datasource.url=" + Contexts.newH2(),
                "--maynard.datasources.ledger.url=" + Contexts.newH2(),
                "--server.address=127.0.0.1",
                "--server.port=0",
                "--management.endpoints.web.exposure.include=health,maynard",
                "--logging.level.org.springframework.boot.actuate=info");

        assertThat(String.join("\n", output)).contains("Exposing 2 endpoints", "orders [1]");
    }

    @Test
    void aMisspeltPasswordIsExplainedAndNotShown() {
        List<String> output =
                run(1, "--maynard.datasources.ledger.url=jdbc:h2:mem:", "--maynard.datasources.ledger.pasword=s3cret");

        assertThat(String.join("\n", output))
                .contains("APPLICATION FAILED TO START", "Did you mean maynard.datasources.ledger.password?")
                .doesNotContain("s3cret");
    }

    @Test
    void aSecondProcessOnTheLogNamesTheDirectoryAndItsHolder() {
        Contexts.on(directory)
                .run(holder -> assertThat(String.join("\n", run(1, "--maynard.log.lock-wait=100ms")))
                        .contains("APPLICATION FAILED TO START", "its own maynard.log.directory")
                        .contains(directory.resolve("log").toString())
                        .contains(String.valueOf(ProcessHandle.current().pid())));
    }

    private List<String> run(int expectedStatus, String... arguments) {
        String classPath = Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> new File(entry).getName().matches(libraries))
                .collect(joining(File.pathSeparator));
        List<String> options =
                List.of("-XX:TieredStopAtLevel=1", "-cp", classPath, "-Dmaynard.log.directory=" + directory + "/log");
        try (JavaProcess shop = JavaProcess.start(options, ShopApplication.class, arguments)) {
            int status = shop.awaitExit(Duration.ofMinutes(2));
            assertThat(status).as(String.join("\n", shop.lines())).isEqualTo(expectedStatus);
            return shop.lines();
        }
    }
}
