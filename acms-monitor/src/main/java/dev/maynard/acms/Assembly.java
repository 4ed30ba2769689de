package dev.maynard.acms;

import dev.maynard.acms.internal.Outside;
import dev.maynard.acms.internal.Threads;
import dev.maynard.acms.internal.catalog.Catalog;
import dev.maynard.acms.internal.catalog.Workshop;
import dev.maynard.acms.internal.controller.Controller;
import dev.maynard.acms.internal.controller.Conversations;
import dev.maynard.acms.internal.controller.Facilities;
import dev.maynard.acms.internal.controller.Submissions;
import dev.maynard.acms.internal.desk.FrontDesk;
import dev.maynard.acms.internal.desk.Gate;
import dev.maynard.acms.internal.desk.MenuTree;
import dev.maynard.acms.internal.desk.Reception;
import dev.maynard.acms.internal.desk.Settings;
import dev.maynard.acms.internal.desk.Views;
import dev.maynard.acms.internal.operator.ControlRoom;
import dev.maynard.acms.internal.plan.ApplicationPlan;
import dev.maynard.acms.internal.shape.Shapes;
import dev.maynard.acms.internal.store.Store;
import dev.maynard.acms.management.Management;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Puts a monitor's parts together, and takes them apart. */
final class Assembly {
    private static final Logger LOG = LoggerFactory.getLogger(Assembly.class);
    private static final Duration CLOSING_WAIT = Duration.ofSeconds(5);

    private final Settings settings;
    private final Threads threads = new Threads();
    private final Shapes shapes;
    private final Store store;
    private final Catalog catalog;
    private final MenuTree menus;
    private final Controller controller;
    private final FrontDesk desk;
    private final Management management;
    private final AtomicBoolean closed = new AtomicBoolean();

    Assembly(Settings settings) {
        this.settings = settings;
        Clock clock = settings.clock();
        shapes = new Shapes(settings.validator());
        Outside outside = new Outside(settings.demarcation());
        store = Store.in(settings.database(), outside, clock, settings.keyLifetime(), settings.auditRetention());
        catalog = new Catalog(
                new Workshop(shapes, outside, settings.database().pool().maxSize(), threads::inBackground));
        menus = new MenuTree(catalog, settings.menu());

        Facilities facilities = new Facilities(
                settings.service().transactionManager(),
                settings.service().synchronizationRegistry(),
                settings.demarcation(),
                shapes,
                store,
                clock);
        controller = new Controller(facilities, threads.workers(), settings.taskDecorator());
        Conversations conversations =
                new Conversations(facilities, controller, settings.maxConversationsPerUser(), settings.keyLifetime());
        Gate gate = new Gate(menus, settings.profiles(), store.audit(), clock);
        desk = new Reception(
                catalog,
                gate,
                new Views(catalog, menus, gate, shapes, clock),
                new Submissions(facilities, controller, conversations),
                conversations,
                store.audit(),
                clock);
        management = new ControlRoom(catalog, controller, store.audit(), outside, clock);
        startChores();
    }

    private void startChores() {
        threads.repeat("enforce time limits", Duration.ofMillis(50), () -> {
            controller.watch();
            catalog.tendPools();
        });
        threads.repeat("write its audit trail", Duration.ofMillis(250), store.audit()::flush);
        threads.repeat("delete what has expired", Duration.ofMinutes(1), () -> {
            if (store.schema().isReady()) store.sweep();
        });
    }

    void install(ApplicationPlan plan) {
        catalog.install(plan);
    }

    void checkMenus() {
        menus.check(settings.profiles());
    }

    FrontDesk desk() {
        return desk;
    }

    Management management() {
        return management;
    }

    <T> T find(Class<T> type) {
        for (Object part : List.of(desk, settings, store, catalog, shapes, threads)) {
            if (type.isInstance(part)) return type.cast(part);
        }
        throw new IllegalArgumentException("The monitor does not unwrap to " + type.getName() + ".");
    }

    void close() {
        if (closed.getAndSet(true)) return;
        controller.close(settings.shutdownGrace());
        catalog.close();
        threads.inBackground(() -> {
            try {
                store.audit().flush();
            } catch (Exception e) {
                LOG.warn("The last audit entries are only in the log 'maynard.audit'", e);
            }
        });
        threads.close(CLOSING_WAIT);
    }
}
