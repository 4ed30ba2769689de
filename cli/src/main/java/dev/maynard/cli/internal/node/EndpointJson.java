package dev.maynard.cli.internal.node;

import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The endpoint's wire format. Unknown fields are skipped, and a missing one is an error, never a zero. */
final class EndpointJson {
    private static final int VERSION = 1;
    private static final Set<String> OPTIONAL_FIELDS = Set.of("lastError", "lastScan", "problem");

    private final JsonMapper json = JsonMapper.builder()
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .build();

    byte[] write(Object request) {
        return json.writeValueAsBytes(request);
    }

    <T extends Record> T read(byte[] body, Class<T> type) throws IOException {
        try {
            JsonNode tree = json.readTree(body);
            JsonNode version = tree.path("version");
            if (version.isInt() && version.intValue() != VERSION) {
                throw new IOException("it has format version " + version + ", and this command knows " + VERSION);
            }
            requireFields(tree, type);
            return json.treeToValue(tree, type);
        } catch (JacksonException e) {
            throw new IOException("it is not the JSON that this command knows", e);
        }
    }

    /** The server's own explanation of a refusal, if it gave one. */
    @Nullable
    String messageIn(byte[] body) {
        try {
            JsonNode message = json.readTree(body).path("message");
            return message.isString() && !message.stringValue().isBlank() ? message.stringValue() : null;
        } catch (JacksonException e) {
            return null;
        }
    }

    private static void requireFields(JsonNode tree, Class<?> type) throws IOException {
        if (!type.isRecord()) return;
        for (RecordComponent field : type.getRecordComponents()) {
            if (!tree.hasNonNull(field.getName())) {
                boolean nullable = field.getAnnotatedType().isAnnotationPresent(Nullable.class);
                if (nullable || OPTIONAL_FIELDS.contains(field.getName())) continue;
                throw new IOException("it lacks the field '" + field.getName() + "'");
            }
            JsonNode value = tree.get(field.getName());
            if (field.getType() == List.class) {
                Class<?> element = (Class<?>) ((ParameterizedType) field.getGenericType()).getActualTypeArguments()[0];
                for (JsonNode item : value) requireFields(item, element);
            } else {
                requireFields(value, field.getType());
            }
        }
    }
}
