package dev.maynard.acms.web.internal.pages;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.util.DigestUtils;
import org.springframework.web.context.request.ServletWebRequest;

/** Style sheets, scripts, images and fonts, for anyone who asks. */
final class Assets {
    private static final Pattern NAME = Pattern.compile("[\\w-]{1,64}(?:\\.[\\w-]{1,16})?\\.(\\w+)");
    private static final Map<String, String> TYPES = Map.of(
            "css", "text/css",
            "js", "text/javascript",
            "svg", "image/svg+xml",
            "png", "image/png",
            "jpg", "image/jpeg",
            "woff2", "font/woff2");

    @SuppressWarnings("ArrayRecordComponent") // Neither compared nor changed.
    private record Asset(String type, String tag, byte[] bytes) {}

    private final Templates files;
    private final Map<String, Asset> found = new ConcurrentHashMap<>();

    Assets(Templates files) {
        this.files = files;
    }

    void send(String name, HttpServletRequest request, HttpServletResponse response) throws IOException {
        Asset asset = found.computeIfAbsent(name, this::load);
        if (asset == null) throw Setback.noSuchPage();
        response.setHeader("Cache-Control", "no-cache");
        if (new ServletWebRequest(request, response).checkNotModified(asset.tag())) return;
        response.setContentType(asset.type());
        response.setContentLength(asset.bytes().length);
        response.getOutputStream().write(asset.bytes());
    }

    private @Nullable Asset load(String name) {
        Matcher parts = NAME.matcher(name);
        String type = parts.matches() ? TYPES.get(parts.group(1)) : null;
        if (type == null) return null;
        byte[] bytes = files.file("assets/" + name);
        return bytes == null ? null : new Asset(type, DigestUtils.md5DigestAsHex(bytes), bytes);
    }
}
