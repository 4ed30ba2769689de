package dev.maynard.spring.observability;

import dev.maynard.dtm.outcome.Outcome;
import dev.maynard.dtm.outcome.TransactionListener;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import java.util.function.Consumer;

/** Makes each commit an observation, and so a span within the request that caused it. */
final class CommitObservations implements TransactionListener {
    private final ObservationRegistry registry;

    CommitObservations(ObservationRegistry registry) {
        this.registry = registry;
    }

    @Override
    public Consumer<Outcome> committing(String transactionId) {
        Observation observation = Observation.createNotStarted("maynard.commit", registry)
                .contextualName("commit")
                .highCardinalityKeyValue("maynard.transaction", transactionId)
                .start();
        Observation.Scope scope = observation.openScope();
        return outcome -> {
            scope.close();
            observation
                    .lowCardinalityKeyValue("outcome", CompletionTimers.tag(outcome))
                    .stop();
        };
    }
}
