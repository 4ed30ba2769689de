package dev.maynard.acms.internal.controller;

import dev.maynard.acms.internal.shape.Json;
import dev.maynard.acms.internal.shape.Shape;
import dev.maynard.acms.internal.shape.Shapes;
import dev.maynard.acms.internal.store.Digests;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * What a block that has taken effect made of its input, for a later try that skips it. Stored, it is
 * {@code {"input": digest, "output": workspace}}, with no output if the block changed nothing.
 *
 * @param input the workspace, or its digest if this was stored
 * @param output null if it equalled the input
 */
record BlockResult(Object input, @Nullable Record output) {
    static BlockResult of(Object input, Record workspace, Record output) {
        return new BlockResult(input, output.equals(workspace) ? null : output);
    }

    /** With the request's key in it, a reader of the table cannot test guesses at a secret. */
    static String digestOf(Record workspace, Identity request, Shapes shapes) {
        String text;
        try {
            text = shapes.of(workspace.getClass()).canonical(workspace);
        } catch (IllegalArgumentException e) {
            text = workspace.toString(); // Between processing steps a workspace may hold anything.
        }
        return Digests.of(request.key(), text);
    }

    static BlockResult read(String json, Shape shape) {
        JsonNode stored = Json.parse(json);
        return new BlockResult(
                stored.required("input").asString(), stored.has("output") ? shape.restore(stored.get("output")) : null);
    }

    String write(Shape shape) {
        ObjectNode stored = JsonNodeFactory.instance.objectNode().put("input", input.toString());
        if (output != null) stored.set("output", shape.write(output));
        return Json.write(stored);
    }

    /**
     * The workspace to go on with. The steps before the block have run again and may have read newer data, which an
     * output made from the old must not replace. In a loop, another input may be another item.
     */
    Record resume(Object presentInput, Record workspace, boolean inLoop) {
        boolean sameInput = input.equals(presentInput);
        if (output == null && (sameInput || !inLoop)) return workspace;
        if (output != null && sameInput) return output;
        throw new Abort(Verdicts.judge(
                new IllegalStateException("A block has taken effect in an earlier try, and this try brings it another"
                        + " workspace. Put the block before the steps whose results can differ, or give those steps"
                        + " a block of their own."),
                List.of(),
                "A repeated block"));
    }
}
