package dev.maynard.samples.bank.csv;

import dev.maynard.samples.bank.console.BadInputException;
import dev.maynard.samples.bank.console.Text;
import java.util.List;
import java.util.Map;

/** A file has rows that cannot be posted as they stand. */
public final class BadFileException extends BadInputException {
    private static final long serialVersionUID = 1L;
    private static final int MAX_SHOWN = 20;

    private final List<Problem> problems;

    BadFileException(List<Problem> problems) {
        super(describe(problems));
        this.problems = List.copyOf(problems);
    }

    private static String describe(List<Problem> problems) {
        StringBuilder text = new StringBuilder(
                "Nothing was posted, because the file has " + Text.count(problems.size(), "error") + ":");
        problems.stream()
                .limit(MAX_SHOWN)
                .forEach(problem -> text.append("\n  ").append(problem));
        if (problems.size() > MAX_SHOWN) {
            text.append("\n  ...and ")
                    .append(Text.number(problems.size() - MAX_SHOWN))
                    .append(" more.");
        }
        return text.toString();
    }

    public List<Problem> problems() {
        return problems;
    }

    @Override
    public Map<String, Object> details() {
        return Map.of("problems", problems.stream().limit(MAX_SHOWN).toList());
    }
}
