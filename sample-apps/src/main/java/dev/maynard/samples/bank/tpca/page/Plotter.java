package dev.maynard.samples.bank.tpca.page;

import java.util.Map;
import org.mozilla.javascript.Context;
import org.mozilla.javascript.Scriptable;
import org.mozilla.javascript.ScriptableObject;
import tools.jackson.databind.json.JsonMapper;

/**
 * Draws with Apache ECharts, run inside the JVM. ECharts carries its own table of letter widths, so this works on a
 * server with no fonts and no AWT. The scripts cannot reach Java, and are given only numbers and our own labels.
 */
final class Plotter {
    private static final String ECHARTS = "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.common.min.js";
    private static final String GRAPHS = "/bank/report/graphs.js";
    /** ECharts looks for these as it loads. Nothing is animated, so no timer need ever fire. */
    private static final String HOST = "var global = this; function setTimeout() {} function clearTimeout() {}";

    /** Loading takes a second, and a process may draw many graphs. */
    private static final Plotter SHARED = new Plotter();

    private final JsonMapper json = new JsonMapper();
    private final Scriptable scope;

    private Plotter() {
        try (Context context = enter()) {
            scope = context.initSafeStandardObjects();
            context.evaluateString(scope, HOST, "host", 1, null);
            context.evaluateString(scope, Resources.text(ECHARTS), ECHARTS, 1, null);
            context.evaluateString(scope, Resources.text(GRAPHS), GRAPHS, 1, null);
        }
    }

    /** Calls the layout of this name in {@code graphs.js}. */
    static synchronized String svg(String layout, String title, Map<String, Object> data) {
        try (Context context = enter()) {
            Object[] arguments = {layout, title, SHARED.json.writeValueAsString(data)};
            return Context.toString(ScriptableObject.callMethod(context, SHARED.scope, "draw", arguments));
        }
    }

    private static Context enter() {
        Context context = Context.enter();
        // Most of the library never runs, so compiling it would cost more than it saves.
        context.setInterpretedMode(true);
        return context;
    }
}
