package dev.maynard.acms.management;

import java.util.List;

/**
 * One application. The monitor makes these; the record may gain components.
 *
 * @param version the version that new tasks get
 * @param versions every installed version
 * @param open whether it is started and within its hours
 */
public record ApplicationReport(
        String name,
        String version,
        List<String> versions,
        boolean started,
        String hours,
        boolean open,
        List<TaskReport> tasks,
        List<ServerReport> servers) {}
