package dev.maynard.acms.internal.shape;

import dev.maynard.acms.outcome.TaskException;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.TokenStreamContext;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** JSON text, read strictly and with exact decimals. It owes nothing to the application's own Jackson settings. */
public final class Json {
    private static final int MAX_DEPTH = 64;
    private static final int MAX_NUMBER_LENGTH = 1000;

    private static final JsonMapper MAPPER = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(MAX_DEPTH)
                            .maxNumberLength(MAX_NUMBER_LENGTH)
                            .build())
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN)
                    .build())
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS, DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .disable(tools.jackson.databind.cfg.JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .build();

    private Json() {}

    /**
     * Reads a request's body, in UTF-8, 16 or 32. An empty one counts as an empty object.
     *
     * @throws TaskException as INVALID, naming the field at which it went wrong
     */
    public static JsonNode parse(byte[] body) {
        try (JsonParser parser = MAPPER.createParser(body)) {
            try {
                JsonNode json = MAPPER.readTree(parser);
                return json == null || json.isMissingNode() ? MAPPER.createObjectNode() : json;
            } catch (JacksonException | NumberFormatException e) {
                throw refusal(pathOf(parser.streamReadContext()), wordsFor(e));
            }
        } catch (JacksonException e) {
            throw refusal("", wordsFor(e));
        }
    }

    /** Reads text that {@link #write} gave. */
    public static JsonNode parse(String text) {
        return MAPPER.readTree(text);
    }

    public static String write(JsonNode json) {
        return MAPPER.writeValueAsString(json);
    }

    /** The same JSON in ASCII alone, which a column of any character set stores unharmed. */
    public static String inAscii(String json) {
        if (json.chars().allMatch(unit -> unit < 0x7F)) return json;
        StringBuilder ascii = new StringBuilder();
        json.chars().forEach(unit -> {
            if (unit < 0x7F) ascii.append((char) unit);
            else ascii.append("\\u").append(HexFormat.of().toHexDigits((char) unit));
        });
        return ascii.toString();
    }

    private static String wordsFor(RuntimeException e) {
        if (e instanceof StreamConstraintsException || e instanceof NumberFormatException) {
            return "is past a limit of the JSON reader: " + MAX_DEPTH + " levels, or " + MAX_NUMBER_LENGTH + " digits";
        }
        JacksonException fault = (JacksonException) e;
        if (String.valueOf(fault.getOriginalMessage()).startsWith("Duplicate ")) return "is repeated";
        tools.jackson.core.TokenStreamLocation at = fault.getLocation();
        boolean located = at != null && at.getLineNr() > 0;
        return "is not well-formed JSON in UTF-8"
                + (located ? " (line " + at.getLineNr() + ", column " + at.getColumnNr() + ")" : "");
    }

    private static String pathOf(@Nullable TokenStreamContext context) {
        if (context == null || context.inRoot()) return "";
        String outer = pathOf(context.getParent());
        if (context.inArray()) return outer + "[" + context.getCurrentIndex() + "]";
        String name = context.currentName();
        return name == null ? outer : Faults.child(outer, Faults.shortened(name));
    }

    private static TaskException refusal(String path, String message) {
        Faults faults = new Faults();
        faults.add(path, path.isEmpty() ? "the body " + message : message);
        return faults.asException();
    }
}
