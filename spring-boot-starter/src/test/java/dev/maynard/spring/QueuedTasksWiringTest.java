package dev.maynard.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.acms.Application;
import dev.maynard.acms.queued.QueuedTasks;
import dev.maynard.queue.QueueManager;
import dev.maynard.spring.fixture.Contexts;
import dev.maynard.spring.fixture.Tasks;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

class QueuedTasksWiringTest {
    @TempDir
    Path directory;

    private ApplicationContextRunner shop() {
        return Contexts.on(directory)
                .withPropertyValues("spring.datasource.url=" + Contexts.newH2())
                .withBean(Application.class, Tasks::idleShop);
    }

    @Test
    void withoutQueuesTasksRunAndNoQueueLogIsMade() {
        shop().withClassLoader(new FilteredClassLoader("dev.maynard.queue.")).run(context -> {
            assertThat(context).doesNotHaveBean(QueuedTasks.class);
            assertThat(Tasks.run(context, 7)).isEqualTo(7);
        });
        assertThat(directory.resolve("log")).isDirectoryNotContaining("glob:**queues*");
    }

    @Test
    void untilARequestIsQueuedThereIsNoQueue() {
        shop().run(context -> {
            assertThat(context).hasSingleBean(QueuedTasks.class);
            Tasks.run(context, 7);
            assertThat(context.getBean(QueueManager.class).operations().list()).isEmpty();
        });
        assertThat(directory.resolve("log")).isDirectoryContaining("glob:**queues*");
    }

    @Test
    void thePropertiesAreHeeded() {
        shop().withPropertyValues("maynard.monitor.queued.enabled=false")
                .run(context -> assertThat(context).doesNotHaveBean(QueuedTasks.class));
        shop().withPropertyValues("maynard.monitor.queued.concurrency=0")
                .run(context -> assertThat(context).getFailure().hasMessageContaining("from 1 to 1000, and is 0"));
    }
}
