package dev.maynard.acms.web.internal.pages;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TemplatesTest {
    @TempDir
    Path classPath;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aTemplateReadsTheSameHoweverAnEditorSavedIt(Charset charset) throws IOException {
        assertThat(rendered("\uFEFFCaf\u00E9 {{title}}".getBytes(charset))).isEqualTo("Caf\u00E9 &lt;b&gt;");
    }

    @Test
    void aTemplateInAnOlderEncodingIsRefusedByName() {
        assertThatIllegalStateException()
                .isThrownBy(() -> rendered("Caf\u00E9.".getBytes(ISO_8859_1)))
                .withMessage("The template layout.html must be saved as UTF-8.");
    }

    @Test
    void aMisspeltNameIsAnErrorAndNotAGapInThePage() {
        assertThatIllegalStateException()
                .isThrownBy(() -> rendered("{{#titel}}x{{/titel}}".getBytes(ISO_8859_1)))
                .withMessageContainingAll("layout.html", "titel");
    }

    private String rendered(byte[] layout) throws IOException {
        Files.write(Files.createDirectories(classPath.resolve("maynard/forms")).resolve("layout.html"), layout);
        try (URLClassLoader application =
                new URLClassLoader(new URL[] {classPath.toUri().toURL()})) {
            return new Templates(application).render(Map.of("title", "<b>"), "layout");
        }
    }
}
