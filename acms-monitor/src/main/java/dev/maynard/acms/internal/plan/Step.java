package dev.maynard.acms.internal.plan;

import dev.maynard.acms.procedure.Procedure;
import dev.maynard.acms.procedure.ProcedureServer;
import java.time.Duration;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One step of a task, with its types erased. The typed builder has proved that each fits the one before it. */
public sealed interface Step {
    /** The sequences of steps inside this one. */
    default List<List<Step>> parts() {
        return List.of();
    }

    /** The steps in order, each followed by those inside it. */
    static Stream<Step> flatten(List<Step> steps) {
        return steps.stream()
                .flatMap(step ->
                        Stream.concat(Stream.of(step), step.parts().stream().flatMap(Step::flatten)));
    }

    /** Runs a procedure on a server; with no server named, on one of the application's default pool. */
    record Processing(
            @Nullable ProcedureServer<?> server,
            Class<? extends Record> output,
            Procedure.OnServerWithContext<Object, Record, Record> procedure)
            implements Step {
        public String serverName() {
            return server == null ? ProcedureServer.DEFAULT : server.name();
        }
    }

    /** Makes one workspace from another, with no server. */
    record Mapping(Class<? extends Record> output, Function<Record, Record> function) implements Step {}

    /** Commits, and waits for the user to fill in a form. */
    record Asking(
            String name,
            String title,
            Class<? extends Record> kept,
            Class<? extends Record> form,
            @Nullable View shown,
            @Nullable View prefilled,
            BiFunction<Record, Record, Record> merge)
            implements Step {}

    /** Something that an exchange shows, made from the workspace. */
    record View(Class<? extends Record> type, Function<Record, Record> function) {}

    record Choice(Predicate<Record> condition, List<Step> then, List<Step> otherwise) implements Step {
        @Override
        public List<List<Step>> parts() {
            return List.of(then, otherwise);
        }
    }

    record Loop(Predicate<Record> condition, List<Step> body) implements Step {
        @Override
        public List<List<Step>> parts() {
            return List.of(body);
        }
    }

    record Call(
            TaskPlan callee,
            Class<? extends Record> kept,
            Function<Record, Record> argument,
            BiFunction<Record, Record, Record> merge)
            implements Step {
        @Override
        public List<List<Step>> parts() {
            return List.of(callee.steps());
        }
    }

    record Block(Mode mode, Class<? extends Record> output, List<Step> body) implements Step {
        @Override
        public List<List<Step>> parts() {
            return List.of(body);
        }
    }

    /** How a {@link Block} stands to the transaction around it. */
    enum Mode {
        JOINED,
        NEW,
        NONE
    }

    record Limit(Duration limit, List<Step> body) implements Step {
        @Override
        public List<List<Step>> parts() {
            return List.of(body);
        }
    }

    record Attempt(List<Step> body, Class<? extends Exception> caught, BiFunction<Record, Exception, Record> handler)
            implements Step {
        @Override
        public List<List<Step>> parts() {
            return List.of(body);
        }
    }
}
