package dev.maynard.spring;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;
import org.springframework.core.task.TaskDecorator;
import org.springframework.security.concurrent.DelegatingSecurityContextRunnable;
import org.springframework.util.ClassUtils;

/** Gives a task the submitter's security and logging contexts, and whatever the application's own decorators carry. */
final class CarriedContexts implements UnaryOperator<Runnable> {
    private final List<TaskDecorator> decorators;

    CarriedContexts(List<TaskDecorator> applications, @Nullable ClassLoader classes) {
        decorators = new ArrayList<>(applications);
        if (ClassUtils.isPresent(
                "org.springframework.security.concurrent.DelegatingSecurityContextRunnable", classes)) {
            decorators.add(new Security());
        }
        if (ClassUtils.isPresent("org.slf4j.MDC", classes)) {
            decorators.add(new Logging());
        }
    }

    @Override
    public Runnable apply(Runnable task) {
        Runnable decorated = task;
        for (TaskDecorator decorator : decorators) {
            decorated = decorator.decorate(decorated);
        }
        return decorated;
    }

    private static final class Security implements TaskDecorator {
        @Override
        public Runnable decorate(Runnable task) {
            return new DelegatingSecurityContextRunnable(task);
        }
    }

    private static final class Logging implements TaskDecorator {
        @Override
        public Runnable decorate(Runnable task) {
            Map<String, String> submitters = MDC.getCopyOfContextMap();
            return () -> {
                Map<String, String> own = MDC.getCopyOfContextMap();
                replace(submitters);
                try {
                    task.run();
                } finally {
                    replace(own);
                }
            };
        }

        private static void replace(@Nullable Map<String, String> context) {
            if (context == null) {
                MDC.clear();
            } else {
                MDC.setContextMap(context);
            }
        }
    }
}
