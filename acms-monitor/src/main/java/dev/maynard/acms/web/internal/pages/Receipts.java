package dev.maynard.acms.web.internal.pages;

import jakarta.servlet.http.HttpSession;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.web.util.WebUtils;

/** The latest results of a session, as JSON by address, for the pages that a sent form redirects to. */
final class Receipts {
    private static final String ATTRIBUTE = SignOnPages.SESSION_PREFIX + "v1.results";
    private static final int MAX_COUNT = 20;
    private static final int MAX_CHARACTERS = 1_000_000;

    private Receipts() {}

    /** The newest is kept whatever its size. */
    static void keep(HttpSession session, String path, String json) {
        synchronized (WebUtils.getSessionMutex(session)) {
            Map<String, String> kept = new LinkedHashMap<>(all(session));
            kept.remove(path);
            kept.put(path, json);
            while (kept.size() > MAX_COUNT || (kept.size() > 1 && size(kept) > MAX_CHARACTERS)) {
                kept.remove(kept.keySet().iterator().next());
            }
            session.setAttribute(ATTRIBUTE, kept);
        }
    }

    static @Nullable String find(HttpSession session, String path) {
        return all(session).get(path);
    }

    private static long size(Map<String, String> kept) {
        return kept.values().stream().mapToLong(String::length).sum();
    }

    @SuppressWarnings("unchecked") // Only keep() sets the attribute.
    private static Map<String, String> all(HttpSession session) {
        return session.getAttribute(ATTRIBUTE) instanceof Map<?, ?> kept ? (Map<String, String>) kept : Map.of();
    }
}
