package dev.maynard.samples.bank.tpca.result;

import dev.maynard.samples.bank.console.BadInputException;
import dev.maynard.samples.bank.console.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A result as JSON: the headline figures for programs, and then the whole of it, from which the page can be drawn. */
public final class ResultFile {
    private static final int VERSION = 1;
    private static final int MAX_MEGABYTES = 16;
    private static final Set<String> MAY_BE_NULL = Set.of(
            "price",
            "emulatorCpuMillis",
            "bankCpuMillis",
            "databaseCpuMillis",
            "serverWaitMillis",
            "procedureMillis",
            "commitMillis");

    private ResultFile() {}

    public static Map<String, Object> fields(TpcaResult result) {
        Map<String, Object> fields = new LinkedHashMap<>();
        Measurement steady = result.steady().measurement();
        fields.put("version", VERSION);
        fields.put("tps", Math.floor(result.tps() * 100) / 100);
        fields.put("p90Millis", steady.response().p90Millis());
        fields.put("qualified", result.qualified());
        fields.put(
                "brokenRules", result.brokenRules().stream().map(Rule::sentence).toList());
        fields.put("acidPassed", result.acidPassed());
        fields.put("audited", false);
        fields.put("terminals", steady.terminals());
        fields.put("committed", steady.traffic().committed());
        fields.put("refused", steady.traffic().refused());
        fields.put("failed", steady.traffic().failed());
        Double price = result.pricePerTpsA();
        if (price != null) fields.put("pricePerTpsA", price);
        fields.put("result", result);
        return fields;
    }

    public static String json(TpcaResult result) {
        return new JsonMapper().writerWithDefaultPrettyPrinter().writeValueAsString(fields(result)) + "\n";
    }

    /** Reads a saved result, or the saved output of {@code --json}. */
    public static TpcaResult read(Path file) {
        JsonMapper mapper = JsonMapper.builder()
                .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
                .build();
        int limit = MAX_MEGABYTES << 20;
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(limit + 1);
            if (bytes.length > limit) throw unusable(file, "it is larger than " + MAX_MEGABYTES + " MB");
            JsonNode root = mapper.readTree(bytes);
            if (!root.path("result").isObject()) throw unusable(file, "it holds no result");
            if (root.path("version").asInt(0) != VERSION) throw unusable(file, "its version is not " + VERSION);
            refuseNulls(file, "result", root.get("result"));
            TpcaResult result = mapper.treeToValue(root.get("result"), TpcaResult.class);
            if (result.levels(Level.Purpose.STEADY).size() != 1) throw unusable(file, "it needs one steady run");
            for (Level level : result.levels()) {
                if (!(level.measurement().seconds() > 0)) throw unusable(file, "one of its runs has no length");
                level.measurement().response().micros();
                level.measurement().lag().micros();
            }
            return result;
        } catch (JacksonException e) {
            throw unusable(file, Text.oneLine(e.getOriginalMessage()));
        } catch (IOException | IllegalArgumentException e) {
            throw unusable(file, Text.reason(e));
        }
    }

    private static void refuseNulls(Path file, String name, JsonNode node) {
        if (node.isNull() && !MAY_BE_NULL.contains(name)) throw unusable(file, Text.quote(name) + " is null");
        if (node.isArray()) node.forEach(element -> refuseNulls(file, name, element));
        else node.properties().forEach(field -> refuseNulls(file, field.getKey(), field.getValue()));
    }

    private static BadInputException unusable(Path file, String why) {
        return new BadInputException(
                "Cannot read " + file + ": " + why + ". Name the JSON file that `bank tpca` saved beside its report.");
    }
}
