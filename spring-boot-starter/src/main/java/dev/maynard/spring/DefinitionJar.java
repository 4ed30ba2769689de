package dev.maynard.spring;

import dev.maynard.acms.Application;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.NestedExceptionUtils;

/**
 * One version of an application, in a class loader of its own. Classes load as they are first used, so they come from a
 * private copy, which nobody overwrites under a running task.
 */
final class DefinitionJar {
    private static final String ATTRIBUTE = "Maynard-Application";
    private static final int MAX_MEGABYTES = 256;
    private static final Log LOG = LogFactory.getLog(DefinitionJar.class);

    private String file;
    private String sha256 = "";
    private String problem = "";
    private @Nullable Path copy;
    private @Nullable URLClassLoader loader;
    private @Nullable Application application;
    private boolean installed;

    private DefinitionJar(String file) {
        this.file = file;
    }

    static DefinitionJar copyOf(Path source) {
        DefinitionJar jar = new DefinitionJar(source.getFileName().toString());
        try {
            if (Files.size(source) > (long) MAX_MEGABYTES << 20) {
                jar.problem = "It is larger than " + MAX_MEGABYTES + " MB.";
                return jar;
            }
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            jar.copy = Files.createTempFile("maynard-definition-", ".jar");
            try (InputStream in = new DigestInputStream(Files.newInputStream(source), digest);
                    OutputStream out = Files.newOutputStream(jar.copy)) {
                in.transferTo(out);
            }
            jar.sha256 = HexFormat.of().formatHex(digest.digest());
        } catch (IOException | NoSuchAlgorithmException e) {
            jar.problem = "It cannot be copied: " + e;
        }
        return jar;
    }

    /** Runs the jar's code, which leaves either an application or a problem. */
    void define(ConfigurableListableBeanFactory beans) {
        if (copy == null || !problem.isEmpty()) {
            return;
        }
        ClassLoader host = Optional.ofNullable(beans.getBeanClassLoader())
                .orElse(getClass().getClassLoader());
        try (JarFile contents = new JarFile(copy.toFile())) {
            String className = definingClass(contents.getManifest());
            refuseShadowedClasses(contents, host);
            loader = new URLClassLoader(file, new URL[] {copy.toUri().toURL()}, host);
            application = applicationOf(Class.forName(className, false, loader), beans);
        } catch (Unfit e) {
            problem = String.valueOf(e.getMessage());
        } catch (IOException e) {
            problem = "It is not a whole jar: " + e.getMessage() + ".";
        } catch (ClassNotFoundException e) {
            problem = "Its manifest names the class " + e.getMessage() + ", which it does not hold.";
        } catch (RuntimeException | LinkageError e) {
            LOG.error("The definition in " + file + " failed.", e);
            problem = "Its definition failed: " + NestedExceptionUtils.getMostSpecificCause(e);
        }
    }

    private static String definingClass(@Nullable Manifest manifest) throws Unfit {
        String name = manifest == null ? null : manifest.getMainAttributes().getValue(ATTRIBUTE);
        if (name == null || name.isBlank()) {
            throw new Unfit("Its manifest needs the line '" + ATTRIBUTE
                    + ": ' and the name of a class that implements Supplier<Application>.");
        }
        return name.strip();
    }

    /** The host's class would win, and the new version would quietly run the old code. */
    private static void refuseShadowedClasses(JarFile contents, ClassLoader host) throws IOException, Unfit {
        for (JarEntry entry : Collections.list(contents.entries())) {
            String name = entry.getName();
            if (!name.endsWith(".class") || name.endsWith("-info.class") || name.startsWith("META-INF/")) {
                continue;
            }
            try (InputStream hosts = host.getResourceAsStream(name);
                    InputStream own = contents.getInputStream(entry)) {
                if (hosts != null) {
                    byte[] running = hosts.readAllBytes();
                    if (!Arrays.equals(running, own.readNBytes(running.length + 1))) {
                        throw new Unfit("It holds a changed " + name + ", but the one on the class path would run"
                                + " instead. Give the changed class another name or package.");
                    }
                }
            }
        }
    }

    private static Application applicationOf(Class<?> type, ConfigurableListableBeanFactory beans) throws Unfit {
        if (!Supplier.class.isAssignableFrom(type)) {
            throw new Unfit(type.getName() + " does not implement Supplier<Application>.");
        }
        Object supplied = ((Supplier<?>) beans.createBean(type)).get();
        if (!(supplied instanceof Application defined)) {
            throw new Unfit(type.getName() + " did not supply an Application.");
        }
        // So that the monitor closes before the beans that these procedures use.
        for (String used : beans.getDependenciesForBean(type.getName())) {
            beans.registerDependentBean(used, MaynardMonitorAutoConfiguration.MONITOR);
        }
        return defined;
    }

    String file() {
        return file;
    }

    Optional<Application> application() {
        return Optional.ofNullable(application);
    }

    /** Why there is no application. */
    String problem() {
        return problem;
    }

    String fingerprint() {
        return "SHA-256 " + sha256;
    }

    boolean hasBytesOf(DefinitionJar other) {
        return !sha256.isEmpty() && sha256.equals(other.sha256);
    }

    void renameAs(DefinitionJar other) {
        file = other.file;
    }

    boolean isInstalled() {
        return installed;
    }

    void markInstalled() {
        installed = true;
    }

    void close() {
        try {
            if (loader != null) {
                loader.close();
            }
            if (copy != null) {
                Files.deleteIfExists(copy);
            }
        } catch (IOException e) {
            LOG.warn("The copy of " + file + " in " + copy + " cannot be removed.", e);
        }
    }

    @Override
    public String toString() {
        return application != null ? application + ", in " + file : "nothing in " + file + ". " + problem;
    }

    private static final class Unfit extends Exception {
        private static final long serialVersionUID = 1L;

        Unfit(String why) {
            super(why);
        }
    }
}
