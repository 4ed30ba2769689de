package dev.maynard.dtm.internal.jta;

import dev.maynard.dtm.internal.branch.TransactionId;
import dev.maynard.dtm.outcome.Completion;
import dev.maynard.dtm.outcome.Outcome;
import dev.maynard.dtm.outcome.TransactionListener;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Calls the service's listeners, and keeps their failures away from transactions. */
final class Listeners {

    private volatile List<TransactionListener> listeners = List.of();

    synchronized void add(TransactionListener listener) {
        List<TransactionListener> more = new ArrayList<>(listeners);
        more.add(listener);
        listeners = List.copyOf(more);
    }

    boolean any() {
        return !listeners.isEmpty();
    }

    void attached(TransactionId id) {
        if (!any()) return;
        String text = id.toString();
        tell(listeners, listener -> listener.attached(text));
    }

    void detached() {
        if (any()) tell(listeners, TransactionListener::detached);
    }

    Consumer<Outcome> committing(TransactionId id) {
        String text = id.toString();
        List<Consumer<Outcome>> endings = new ArrayList<>();
        tell(listeners, listener -> endings.add(0, listener.committing(text)));
        return outcome -> tell(endings, ending -> ending.accept(outcome));
    }

    void completed(Completion completion) {
        tell(listeners, listener -> listener.completed(completion));
    }

    private static <T> void tell(List<T> audience, Consumer<T> news) {
        for (T member : audience) {
            try {
                news.accept(member);
            } catch (Throwable e) {
                logger().warn("A transaction listener failed", e);
            }
        }
    }

    private static Logger logger() {
        return LoggerFactory.getLogger(Listeners.class);
    }
}
