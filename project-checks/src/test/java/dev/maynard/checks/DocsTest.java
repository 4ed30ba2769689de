package dev.maynard.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class DocsTest {
    private static final Pattern JAVA_BLOCK = Pattern.compile("```java\n(.*?)```", Pattern.DOTALL);
    private static final Pattern LOCAL_LINK = Pattern.compile("]\\(([^):#]+)(#[^)]*)?\\)");

    @Test
    void everyJavaBlockIsCodeThatTheBuildCompiles() throws IOException {
        List<String> sources = new ArrayList<>();
        for (Path source : Sources.endingIn(".java")) sources.add(withoutLayout(Files.readString(source)));
        List<String> blocks = new ArrayList<>();
        for (Path page : Sources.endingIn(".md")) {
            JAVA_BLOCK
                    .matcher(Files.readString(page))
                    .results()
                    .forEach(block -> blocks.add(withoutLayout(block.group(1))));
        }

        assertThat(blocks).isNotEmpty();
        assertThat(blocks)
                .filteredOn(block -> sources.stream().noneMatch(source -> source.contains(block)))
                .isEmpty();
    }

    @Test
    void everyLinkLeadsToAFile() throws IOException {
        for (Path page : Sources.endingIn(".md")) {
            for (MatchResult link :
                    LOCAL_LINK.matcher(Files.readString(page)).results().toList()) {
                assertThat(page.resolveSibling(link.group(1)))
                        .as("a link in %s", page)
                        .exists();
            }
        }
    }

    @Test
    void theReadmeListsEveryPage() throws IOException {
        String readme = Files.readString(Sources.ROOT.resolve("README.md"));

        assertThat(Sources.ROOT.resolve("docs").toFile().list((folder, name) -> name.endsWith(".md")))
                .isNotEmpty()
                .allSatisfy(page -> assertThat(readme).contains("(docs/" + page + ")"));
    }

    private static String withoutLayout(String code) {
        return code.lines().map(String::strip).filter(line -> !line.isEmpty()).collect(Collectors.joining("\n"));
    }
}
