package dev.maynard.acms.web.internal.rest;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maynard.acms.access.Caller;
import dev.maynard.acms.internal.shape.Json;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import tools.jackson.databind.JsonNode;

/**
 * One request of a known caller, and the way to answer it.
 *
 * @param base the agent's path, as this client must write it
 */
public record Call(HttpServletRequest request, HttpServletResponse response, Caller caller, String base) {
    static final String JSON = "application/json";
    static final String HOW_TO_CONFIRM = "Send it in Base64, in the header " + RequestHeaders.PASSWORD + ".";

    /** Returns the request's method, with HEAD as GET, or throws a 405 if it is none of these. */
    public String methodAmong(List<String> allowed) {
        String method = request.getMethod().equals("HEAD") ? "GET" : request.getMethod();
        if (allowed.contains(method)) return method;
        String list = String.join(", ", allowed).replace("GET", "GET, HEAD");
        response.setHeader("Allow", list);
        throw Problem.of(405, "This path takes " + list + ".");
    }

    public void reply(int status, JsonNode json) throws IOException {
        reply(status, Json.write(json));
    }

    public void reply(int status, String json) throws IOException {
        send(response, status, JSON, json);
    }

    static void send(HttpServletResponse response, int status, String mediaType, String json) throws IOException {
        byte[] body = json.getBytes(UTF_8);
        response.setStatus(status);
        response.setContentType(mediaType);
        response.setContentLength(body.length);
        response.setHeader("Cache-Control", "no-store");
        response.setHeader("X-Content-Type-Options", "nosniff");
        response.getOutputStream().write(body);
    }
}
