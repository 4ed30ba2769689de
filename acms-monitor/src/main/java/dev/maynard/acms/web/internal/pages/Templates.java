package dev.maynard.acms.web.internal.pages;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.MustacheException;
import com.samskivert.mustache.Template;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Mustache templates and their assets: the application's where it has one of the name, and otherwise ours. */
final class Templates {
    private static final String APPLICATIONS_FOLDER = "maynard/forms/";

    private final ClassLoader application;
    private final Mustache.Compiler compiler;

    /** No name comes from a request, so this grows no further than the tasks do. */
    private final Map<String, Optional<Template>> compiled = new ConcurrentHashMap<>();

    Templates(ClassLoader application) {
        this.application = application;
        this.compiler = Mustache.compiler()
                .emptyStringIsFalse(true)
                .strictSections(true)
                .withLoader(name -> new StringReader(source(name).orElseThrow(() -> missing(name))));
    }

    /** Renders the first of the templates that exists. */
    String render(Map<String, Object> model, String... names) {
        for (String name : names) {
            try {
                Optional<Template> template =
                        compiled.computeIfAbsent(name, unused -> source(name).map(compiler::compile));
                if (template.isPresent()) return template.get().execute(model);
            } catch (MustacheException e) {
                throw new IllegalStateException("The template " + name + ".html is wrong: " + e.getMessage(), e);
            }
        }
        throw missing(names[names.length - 1]);
    }

    byte @Nullable [] file(String name) {
        try (InputStream theirs = application.getResourceAsStream(APPLICATIONS_FOLDER + name);
                InputStream ours = theirs == null ? Templates.class.getResourceAsStream(name) : null) {
            if (theirs != null) return theirs.readAllBytes();
            return ours == null ? null : ours.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException("The file " + name + " cannot be read.", e);
        }
    }

    private Optional<String> source(String name) {
        byte[] bytes = file(name + ".html");
        if (bytes == null) return Optional.empty();
        boolean wide = bytes.length > 1 && (bytes[0] & 0xFE) == 0xFE && (bytes[1] & 0xFE) == 0xFE;
        try {
            String text = (wide ? UTF_16 : UTF_8)
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
            return Optional.of(text.startsWith("\uFEFF") ? text.substring(1) : text);
        } catch (CharacterCodingException e) {
            throw new IllegalStateException("The template " + name + ".html must be saved as UTF-8.", e);
        }
    }

    private static IllegalStateException missing(String name) {
        return new IllegalStateException("There is no template " + APPLICATIONS_FOLDER + name + ".html.");
    }
}
