package dev.maynard.benchmarks.behaviour;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DifferencesPageTest {
    private static final Path PAGE = Path.of("../docs/narayana-differences.md");
    private static final Path SUITE = Path.of("src/test/java/dev/maynard/benchmarks/behaviour");

    /** A row of a table, with all of its cells filled: id, situation, Maynard, Narayana, reason. */
    private static final Pattern LISTED = Pattern.compile("(?m)^\\| `([a-z-]+)` \\|(?: [^|\\n]+ \\|){4}$");

    private static final Pattern ASSERTED = Pattern.compile("\\bdifference\\(\\s*\"([^\"]+)\"");

    @Test
    void thePageListsExactlyTheDifferencesThatTheSuiteAsserts() throws IOException {
        List<String> asserted = new ArrayList<>();
        try (Stream<Path> sources = Files.list(SUITE)) {
            for (Path source : sources.toList()) {
                asserted.addAll(ids(ASSERTED, source));
            }
        }

        assertThat(ids(LISTED, PAGE)).isNotEmpty().containsExactlyInAnyOrderElementsOf(Set.copyOf(asserted));
    }

    private static List<String> ids(Pattern pattern, Path file) throws IOException {
        return pattern.matcher(Files.readString(file))
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
