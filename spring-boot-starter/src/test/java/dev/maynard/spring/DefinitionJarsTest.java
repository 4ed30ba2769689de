package dev.maynard.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.maynard.acms.Application;
import dev.maynard.acms.Task;
import dev.maynard.acms.access.Access;
import dev.maynard.acms.management.AuditEntry;
import dev.maynard.acms.management.Management;
import dev.maynard.spring.fixture.Contexts;
import dev.maynard.spring.fixture.Items;
import dev.maynard.spring.fixture.Tasks;
import dev.maynard.spring.fixture.Tasks.Line;
import dev.maynard.spring.internal.monitor.DefinitionLoader;
import dev.maynard.spring.internal.monitor.JarReport;
import dev.maynard.spring.internal.monitor.JarReport.State;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.jdbc.core.simple.JdbcClient;

/** Code that did not exist when the node started comes in from the definitions directory. */
class DefinitionJarsTest {
    /** Its inner class is first needed when a task runs. */
    private static final String SOURCE = """
            package later;
            import dev.maynard.acms.*;
            import dev.maynard.spring.fixture.*;
            public record Shop(org.springframework.jdbc.core.simple.JdbcClient jdbc)
                    implements java.util.function.Supplier<Application> {
                static class Price { static int of(int id) { return id * 100; } }
                public Application get() {
                    return Tasks.shop(Tasks.add(line -> new Items(jdbc).add(Price.of(line.id())))).version("2");
                }
            }
            """;

    private static final Map<String, byte[]> COMPILED = new TreeMap<>();

    @TempDir
    Path directory;

    private Path definitions;

    public record ShopVersion3(JdbcClient jdbc) implements Supplier<Application> {
        @Override
        public Application get() {
            var add = Task.taking(Line.class)
                    .perform(line -> jdbc.sql("insert into item values (?)")
                            .param(line.id())
                            .update())
                    .named("add");
            return Application.named("shop").version("3").task(add, Access.anyUser());
        }
    }

    public static class SameVersion implements Supplier<Application> {
        @Override
        public Application get() {
            return Tasks.idleShop();
        }
    }

    public static class Throws implements Supplier<Application> {
        @Override
        public Application get() {
            return Application.named("Not a name");
        }
    }

    @BeforeAll
    static void compile(@TempDir Path work) throws IOException {
        Path source = Files.writeString(work.resolve("Shop.java"), SOURCE);
        String classPath = System.getProperty("java.class.path");
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-proc:none",
                                "-cp",
                                classPath,
                                "-d",
                                work.toString(),
                                source.toString()))
                .isZero();
        try (Stream<Path> classes = Files.list(work.resolve("later"))) {
            for (Path file : classes.toList()) COMPILED.put("later/" + file.getFileName(), Files.readAllBytes(file));
        }
    }

    @BeforeEach
    void makeDirectory() throws IOException {
        definitions = Files.createDirectory(directory.resolve("definitions"));
    }

    @Test
    void aNewVersionStandsByUntilItIsSwappedInAndNoLongerNeedsItsFile() {
        shop().run(context -> {
            Management management = context.getBean(Management.class);
            Path jar = jar("shop-2.jar", "later.Shop", COMPILED);

            assertThat(load(context)).extracting(JarReport::state).containsExactly(State.INSTALLED);
            assertThat(load(context)).extracting(JarReport::state).containsExactly(State.UNCHANGED);
            Files.writeString(jar, "overwritten");
            Tasks.run(context, 1);
            management.swap("shop", "2", "ops");
            Tasks.run(context, 2);

            assertThat(Items.inMain(context).ids()).containsExactly(200);
            assertThat(management.auditTrail(10))
                    .extracting(AuditEntry::event, AuditEntry::user, AuditEntry::subject)
                    .containsOnlyOnce(tuple("load", "ops", "shop"));
        });
    }

    @Test
    void afterARestartThePropertyChoosesTheJarsVersion() throws IOException {
        jar("shop-2.jar", "later.Shop", COMPILED);
        jar("shop-3.jar", ShopVersion3.class.getName(), Map.of());
        Files.writeString(definitions.resolve("unwanted.jar"), "half a download");

        shop().withPropertyValues("maynard.monitor.applications.shop.version=3").run(context -> {
            Tasks.run(context, 7);

            assertThat(Items.inMain(context).ids()).containsExactly(7);
            assertThat(context.getBean(Management.class).application("shop").versions())
                    .containsExactlyInAnyOrder("1", "2", "3");
        });
        MonitorSettingsTest.assertExplained(
                shop().withPropertyValues("maynard.monitor.applications.shop.version=4"),
                "nothing in unwanted.jar. It is not a whole jar");
    }

    @Test
    void anApplicationThatOnlyAJarBringsGetsItsSettings() {
        node().withPropertyValues("maynard.monitor.applications.shop.disabled-tasks=add")
                .run(context -> {
                    jar("shop-2.jar", "later.Shop", COMPILED);
                    load(context);

                    assertThatThrownBy(() -> Tasks.run(context, 1)).hasMessageContaining("disabled");
                });
    }

    @Test
    void eachBadJarIsExplainedAndTheGoodOneStillComesIn() {
        shop().run(context -> {
            Map<String, byte[]> shadowing = new TreeMap<>(COMPILED);
            shadowing.put("dev/maynard/spring/fixture/Items.class", new byte[] {1});
            Files.write(definitions.resolve("a.jar"), new byte[0]);
            jar("b.jar", null, COMPILED);
            jar("c.jar", "later.Missing", COMPILED);
            jar("d.jar", "java.lang.Object", Map.of());
            jar("e.jar", Throws.class.getName(), Map.of());
            jar("f.jar", SameVersion.class.getName(), Map.of());
            jar("g.jar", "later.Shop", shadowing);
            jar("h.jar", "later.Shop", COMPILED);
            Files.writeString(definitions.resolve("notes.txt"), "Not a jar, and not meant to be.");

            assertThat(load(context).stream()
                            .map(jar -> jar.file() + " " + jar.state() + " " + jar.detail())
                            .toList())
                    .zipSatisfy(
                            List.of(
                                    "a.jar REFUSED It is not a whole jar",
                                    "b.jar REFUSED Its manifest needs the line 'Maynard-Application",
                                    "c.jar REFUSED Its manifest names the class later.Missing",
                                    "d.jar REFUSED java.lang.Object does not implement Supplier",
                                    "'Not a name' is not",
                                    "f.jar REFUSED",
                                    "g.jar REFUSED It holds a changed dev/maynard/spring/fixture/Items.class",
                                    "h.jar INSTALLED SHA-256"),
                            (actual, expected) -> assertThat(actual).contains(expected));
            assertThat(context.getBean(Management.class).application("shop").versions())
                    .containsExactly("1", "2");
        });
    }

    private static List<JarReport> load(ApplicationContext context) {
        return context.getBean(DefinitionLoader.class).load("ops");
    }

    private ApplicationContextRunner shop() {
        return node().withBean(Application.class, Tasks::idleShop);
    }

    private ApplicationContextRunner node() {
        return Contexts.on(directory)
                .withPropertyValues(
                        "spring.datasource.url=" + Contexts.newH2(),
                        "maynard.monitor.definitions-directory=" + definitions);
    }

    private Path jar(String name, String definingClass, Map<String, byte[]> entries) throws IOException {
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        if (definingClass != null) manifest.getMainAttributes().putValue("Maynard-Application", definingClass);
        Path file = definitions.resolve(name);
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(file), manifest)) {
            for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
                out.putNextEntry(new JarEntry(entry.getKey()));
                out.write(entry.getValue());
            }
        }
        return file;
    }
}
