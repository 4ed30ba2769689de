package dev.maynard.cli.internal.terminal;

import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.json.JsonWriteFeature;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** The only way out to the operator, so that no text from a log or a server can steer the terminal or forge a line. */
public final class Terminal {
    private static final int JSON_VERSION = 1;

    private final PrintWriter out;
    private final PrintWriter err;
    private final @Nullable Keyboard keyboard;

    public Terminal(PrintWriter out, PrintWriter err, @Nullable Keyboard keyboard) {
        this.out = out;
        this.err = err;
        this.keyboard = keyboard;
    }

    /** Writes to standard output. */
    public void print(List<String> lines) {
        write(out, lines);
    }

    /** Writes to standard error. */
    public void tell(List<String> lines) {
        write(err, lines);
    }

    /** Writes one object in printable ASCII, with the format's version and the fields of each part. */
    public void printJson(Object... parts) {
        JsonMapper json =
                JsonMapper.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();
        ObjectNode object = json.createObjectNode().put("version", JSON_VERSION);
        for (Object part : parts) object.setAll(json.<ObjectNode>valueToTree(part));
        // Jackson leaves DEL as it is. Its escape here is JSON's too.
        print(List.of(json.writeValueAsString(object)));
    }

    /** Whether there is a person to ask. */
    public boolean isInteractive() {
        return keyboard != null;
    }

    /** The line that the person types; empty if there is none. */
    public String ask(String question) {
        prompt(question);
        return Objects.requireNonNullElse(keyboard == null ? null : keyboard.readLine(), "");
    }

    /** The same, without showing what is typed. */
    public String askSecret(String question) {
        prompt(question);
        return Objects.requireNonNullElse(keyboard == null ? null : keyboard.readSecret(), "");
    }

    private void prompt(String question) {
        err.print(printable(question));
        err.flush();
    }

    private static void write(PrintWriter stream, List<String> lines) {
        for (String line : lines) stream.println(printable(line));
        stream.flush();
    }

    /** Spells out control characters, line breaks, and the invisible ones that hide or reorder text. */
    static String printable(String text) {
        StringBuilder safe = new StringBuilder(text.length());
        text.codePoints().forEach(point -> {
            switch (Character.getType(point)) {
                case Character.CONTROL,
                        Character.FORMAT,
                        Character.LINE_SEPARATOR,
                        Character.PARAGRAPH_SEPARATOR,
                        Character.SURROGATE -> {
                    for (char unit : Character.toChars(point)) safe.append(String.format("\\u%04x", (int) unit));
                }
                default -> safe.appendCodePoint(point);
            }
        });
        return safe.toString();
    }
}
