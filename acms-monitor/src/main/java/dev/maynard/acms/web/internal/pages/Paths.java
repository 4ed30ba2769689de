package dev.maynard.acms.web.internal.pages;

import dev.maynard.acms.internal.desk.TaskView;

/** The pages' addresses, below the agent's own. {@link FormsAgent} reads them back. */
final class Paths {
    static final String HOME = "/";
    static final String SIGN_ON = "/sign-on";
    static final String SIGN_OFF = "/sign-off";

    private Paths() {}

    static String menu(String name) {
        return "/menus/" + name;
    }

    static String task(TaskView task) {
        return task(task.application(), task.name());
    }

    static String result(TaskView task, String key) {
        return task(task) + "/results/" + key;
    }

    static String conversation(String application, String task, String id) {
        return task(application, task) + "/conversations/" + id;
    }

    private static String task(String application, String task) {
        return "/tasks/" + application + "/" + task;
    }

    /** Whether a browser may be sent there after signing on. */
    static boolean isPage(String path) {
        return path.matches("/(menus|tasks)(/[\\w-]{1,64}){1,4}");
    }
}
