package dev.maynard.spring;

import dev.maynard.acms.queued.QueuedTasks;
import org.springframework.context.SmartLifecycle;

/** Runs queued tasks only while the context does, so that a backlog meets no bean that is half made or closed. */
final class QueuedTasksLifecycle implements SmartLifecycle {
    private final QueuedTasks tasks;
    private volatile boolean running;

    QueuedTasksLifecycle(QueuedTasks tasks) {
        this.tasks = tasks;
    }

    @Override
    public void start() {
        tasks.start();
        running = true;
    }

    @Override
    public void stop() {
        tasks.close();
        running = false;
    }

    @Override
    public boolean isRunning() {
        return running;
    }
}
