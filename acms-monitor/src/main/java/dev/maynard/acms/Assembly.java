package dev.maynard.acms;

import dev.maynard.acms.internal.desk.FrontDesk;
import dev.maynard.acms.internal.desk.Settings;
import dev.maynard.acms.internal.plan.ApplicationPlan;
import dev.maynard.acms.management.Management;

final class Assembly {
    Assembly(Settings settings) {}
    void install(ApplicationPlan plan) {}
    void checkMenus() {}
    FrontDesk desk() { throw new IllegalStateException(); }
    Management management() { throw new IllegalStateException(); }
    <T> T find(Class<T> type) { throw new IllegalStateException(); }
    void close() {}
}
