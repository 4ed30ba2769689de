package dev.maynard.spring.observability;

import static java.util.Objects.requireNonNull;

import dev.maynard.dtm.outcome.Completion;
import dev.maynard.dtm.outcome.Outcome;
import dev.maynard.dtm.outcome.TransactionListener;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;

/** Times transactions by outcome, and their phases. Every series exists from the start, so an alert sees a first one. */
final class CompletionTimers implements TransactionListener {
    private final Map<Outcome, Timer> outcomes = new EnumMap<>(Outcome.class);
    private final Timer prepare;
    private final Timer decision;
    private final Timer finish;

    CompletionTimers(MeterRegistry registry) {
        for (Outcome outcome : Outcome.values()) {
            outcomes.put(
                    outcome,
                    Timer.builder("maynard.transactions")
                            .description("Finished transactions, from begin to the end of the last phase")
                            .tag("outcome", tag(outcome))
                            .register(registry));
        }
        prepare = phase("prepare", registry);
        decision = phase("decision", registry);
        finish = phase("finish", registry);
    }

    static String tag(Outcome outcome) {
        return outcome.name().toLowerCase(Locale.ROOT);
    }

    @Override
    public void completed(Completion completion) {
        requireNonNull(outcomes.get(completion.outcome())).record(completion.total());
        recordIfRun(prepare, completion.prepare());
        recordIfRun(decision, completion.decision());
        recordIfRun(finish, completion.finish());
    }

    private static void recordIfRun(Timer phase, Duration time) {
        if (!time.isZero()) {
            phase.record(time);
        }
    }

    private static Timer phase(String name, MeterRegistry registry) {
        return Timer.builder("maynard.phases")
                .description("The phases of completion that transactions needed")
                .tag("phase", name)
                .register(registry);
    }
}
