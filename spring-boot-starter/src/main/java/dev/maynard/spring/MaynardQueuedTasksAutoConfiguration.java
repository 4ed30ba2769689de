package dev.maynard.spring;

import dev.maynard.acms.Monitor;
import dev.maynard.acms.access.Caller;
import dev.maynard.acms.queued.QueuedTasks;
import dev.maynard.acms.queued.internal.Capture;
import dev.maynard.acms.web.internal.rest.Deferral;
import dev.maynard.acms.web.internal.rest.QueuedRequests;
import dev.maynard.queue.QueueManager;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.concurrent.DelegatingSecurityContextRunnable;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.security.core.authority.SimpleGrantedAuthority;
import org.springframework.security.core.context.SecurityContextImpl;

/** Lets tasks be queued, where there are both a monitor and queues. */
@AutoConfiguration(after = {MaynardMonitorAutoConfiguration.class, MaynardQueuesAutoConfiguration.class})
@ConditionalOnClass({Monitor.class, QueueManager.class})
@ConditionalOnBean({Monitor.class, QueueManager.class, MaynardAutoConfiguration.class})
@ConditionalOnBooleanProperty(name = MonitorProperties.PREFIX + ".queued.enabled", matchIfMissing = true)
public final class MaynardQueuedTasksAutoConfiguration {
    MaynardQueuedTasksAutoConfiguration() {}

    /** Makes a stored request's sender the current user. */
    @FunctionalInterface
    interface SenderContext {
        Runnable around(Caller sender, Runnable submission);
    }

    @Bean
    @Lazy(false)
    @ConditionalOnMissingBean
    QueuedTasks maynardQueuedTasks(
            Monitor monitor, QueueManager queues, MaynardProperties properties, ObjectProvider<SenderContext> senders) {
        QueuedTasks.Builder builder = QueuedTasks.builder(monitor, queues);
        senders.ifAvailable(context -> builder.callerDecorator(context::around));
        try {
            builder.concurrency(properties.monitor().queued().concurrency());
        } catch (IllegalArgumentException e) {
            throw new SetupException(
                    String.valueOf(e.getMessage()), "Correct " + MonitorProperties.PREFIX + ".queued.concurrency.", e);
        }
        return builder.build();
    }

    @Bean
    QueuedTasksLifecycle maynardQueuedTasksLifecycle(QueuedTasks tasks) {
        return new QueuedTasksLifecycle(tasks);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(GrantedAuthorityDefaults.class)
    static class Security {
        @Bean
        SenderContext maynardSenderContext(ObjectProvider<GrantedAuthorityDefaults> defaults) {
            String prefix = defaults.getIfUnique(() -> new GrantedAuthorityDefaults("ROLE_"))
                    .getRolePrefix();
            return (sender, submission) -> new DelegatingSecurityContextRunnable(
                    submission,
                    new SecurityContextImpl(UsernamePasswordAuthenticationToken.authenticated(
                            sender.name(),
                            null,
                            sender.roles().stream()
                                    .map(role -> new SimpleGrantedAuthority(prefix + role))
                                    .toList())));
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    @ConditionalOnClass(
            name = {
                "org.springframework.web.servlet.DispatcherServlet",
                "org.springframework.security.web.SecurityFilterChain"
            })
    static class Rest {
        @Bean
        Deferral maynardDeferral(QueuedTasks tasks) {
            return new QueuedRequests(tasks.unwrap(Capture.class));
        }
    }
}
