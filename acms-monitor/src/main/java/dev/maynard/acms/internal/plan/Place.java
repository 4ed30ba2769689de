package dev.maynard.acms.internal.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Where in a task an exchange step stands.
 *
 * @param name how a stored conversation refers to it, such as {@code identify#0/passport}: the calls that lead to it,
 *     each counted among its caller's calls to that task, and then its own name. Adding other steps does not change it.
 * @param route the index of a step, then of one of its parts, then of a step in that part, and so on
 * @param calls the calls that lead to it, outermost first
 */
public record Place(String name, Step.Asking exchange, List<Integer> route, List<Step.Call> calls) {
    /** Every exchange step of a task, in order. */
    public static List<Place> allIn(TaskPlan task) {
        List<Place> places = new ArrayList<>();
        collect(task.steps(), "", List.of(), List.of(), new HashMap<>(), places);
        return List.copyOf(places);
    }

    private static void collect(
            List<Step> steps,
            String prefix,
            List<Integer> outer,
            List<Step.Call> calls,
            Map<String, Integer> callCounts,
            List<Place> places) {
        for (int i = 0; i < steps.size(); i++) {
            Step step = steps.get(i);
            List<Integer> route = plus(outer, i);
            if (step instanceof Step.Asking exchange) {
                places.add(new Place(prefix + exchange.name(), exchange, route, calls));
            } else if (step instanceof Step.Call call) {
                String callee = call.callee().name();
                String inner = prefix + callee + "#" + (callCounts.merge(callee, 1, Integer::sum) - 1) + "/";
                collect(call.callee().steps(), inner, plus(route, 0), plus(calls, call), new HashMap<>(), places);
            } else {
                for (int part = 0; part < step.parts().size(); part++) {
                    collect(step.parts().get(part), prefix, plus(route, part), calls, callCounts, places);
                }
            }
        }
    }

    /** The workspaces that wait here: each caller's, and last the exchange step's own. */
    public List<Class<? extends Record>> kept() {
        List<Class<? extends Record>> types = new ArrayList<>();
        calls.forEach(call -> types.add(call.kept()));
        types.add(exchange.kept());
        return types;
    }

    private static <T> List<T> plus(List<T> some, T last) {
        return Stream.concat(some.stream(), Stream.of(last)).toList();
    }
}
