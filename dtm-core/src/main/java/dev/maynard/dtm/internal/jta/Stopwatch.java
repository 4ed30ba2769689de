package dev.maynard.dtm.internal.jta;

import dev.maynard.dtm.internal.environment.Clock;
import java.time.Duration;

/** Splits the time that a transaction takes to complete among its stages. One thread uses it. */
final class Stopwatch {
    /** The stages that listeners are told about. */
    enum Stage {
        PREPARE,
        DECISION,
        FINISH
    }

    private final Clock clock;
    private Stage stage;
    private long stageStart;
    private long prepare;
    private long decision;
    private long finish;

    Stopwatch(Clock clock, Stage first) {
        this.clock = clock;
        this.stage = first;
        this.stageStart = clock.nanos();
    }

    void enter(Stage next) {
        long now = clock.nanos();
        switch (stage) {
            case PREPARE -> prepare += now - stageStart;
            case DECISION -> decision += now - stageStart;
            case FINISH -> finish += now - stageStart;
        }
        stage = next;
        stageStart = now;
    }

    Duration spentIn(Stage asked) {
        return Duration.ofNanos(
                switch (asked) {
                    case PREPARE -> prepare;
                    case DECISION -> decision;
                    case FINISH -> finish;
                });
    }
}
