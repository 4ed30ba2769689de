package dev.maynard.checks;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaField;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.JavaType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** A program written against one release works with every later one, so a line of public-api.txt is never removed. */
class PublicApiTest {
    private static final Path LISTED = Path.of("src/test/resources/public-api.txt");
    private static final Path FOUND = Path.of("target/public-api.txt");
    private static final Pattern LIBRARY =
            Pattern.compile("dev\\.maynard\\.(log|dtm|adapters|queue|acms|spring)(\\..*)?");

    @Test
    void nothingPublicIsLostAndNothingBecomesPublicByAccident() throws IOException {
        SortedSet<String> found = publicApi();
        Files.write(FOUND, found);
        List<String> listed = Files.readAllLines(LISTED);

        assertThat(listed.stream().filter(line -> !found.contains(line)))
                .as("public before, and now gone")
                .isEmpty();
        assertThat(found.stream().filter(line -> !listed.contains(line)))
                .as("newly public: hide it, or copy %s to %s", FOUND, LISTED)
                .isEmpty();
    }

    @Test
    void noPublicSignatureNamesAnInternalType() {
        assertThat(publicApi()).isNotEmpty().noneMatch(line -> line.contains(".internal."));
    }

    private static SortedSet<String> publicApi() {
        SortedSet<String> lines = new TreeSet<>();
        for (JavaClass type : Sources.CLASSES) {
            if (!isPublic(type)) continue;
            lines.add(type.getName());
            type.getRawInterfaces().forEach(parent -> lines.add(type.getName() + " is a " + parent.getName()));
            for (JavaMember member : type.getMembers()) {
                if (isVisible(member.getModifiers())) lines.add(type.getName() + " " + signatureOf(member));
            }
        }
        return lines;
    }

    private static boolean isPublic(JavaClass type) {
        return LIBRARY.matcher(type.getPackageName()).matches()
                && !type.getName().contains(".internal.")
                && isVisible(type.getModifiers())
                && type.getEnclosingClass().map(PublicApiTest::isPublic).orElse(true);
    }

    private static boolean isVisible(Set<JavaModifier> modifiers) {
        return (modifiers.contains(JavaModifier.PUBLIC) || modifiers.contains(JavaModifier.PROTECTED))
                && !modifiers.contains(JavaModifier.SYNTHETIC);
    }

    private static String signatureOf(JavaMember member) {
        if (member instanceof JavaField field)
            return field.getName() + ": " + field.getType().getName();
        JavaCodeUnit code = (JavaCodeUnit) member;
        String parameters =
                code.getParameterTypes().stream().map(JavaType::getName).collect(Collectors.joining(", "));
        return code.getName() + "(" + parameters + "): " + code.getReturnType().getName();
    }
}
