package dev.maynard.spring.endpoint;

import java.security.Principal;
import java.util.NoSuchElementException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.SecurityContext;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.util.MimeTypeUtils;
import tools.jackson.databind.json.JsonMapper;

/**
 * Answers an endpoint's requests, for operators alone. It checks the caller's role itself, so the endpoint stays closed
 * whatever the application's security rules are, and when there are none.
 */
final class OperatorGuard {
    /** Its own mapper, and bytes in the response, keep the application's Jackson settings out of the format. */
    private final JsonMapper json = new JsonMapper();

    private final String role;

    record Refusal(String message) {}

    OperatorGuard(String role) {
        this.role = role;
    }

    /** The request is given the operator's name, and returns what to send as JSON. */
    WebEndpointResponse<byte[]> answer(SecurityContext caller, Function<String, Object> request) {
        Principal principal = caller.getPrincipal();
        if (principal == null) {
            return refuse(
                    401,
                    "This endpoint needs an authenticated caller with the role " + role + ". Add"
                            + " spring-boot-starter-security, set spring.security.user.name,"
                            + " spring.security.user.password and spring.security.user.roles=" + role
                            + ", and send those credentials with HTTP Basic.");
        }
        if (!caller.isUserInRole(role)) {
            return refuse(
                    403,
                    "This endpoint needs the role " + role + ". Grant it to this user, for example with"
                            + " spring.security.user.roles, or name another role in maynard.operator-role.");
        }
        try {
            return respond(200, request.apply(principal.getName()));
        } catch (IllegalArgumentException e) {
            return refuse(400, e.getMessage());
        } catch (NoSuchElementException e) {
            return refuse(404, e.getMessage());
        } catch (IllegalStateException e) {
            return refuse(409, e.getMessage());
        }
    }

    WebEndpointResponse<byte[]> refuse(int status, @Nullable String message) {
        return respond(status, new Refusal(String.valueOf(message)));
    }

    private WebEndpointResponse<byte[]> respond(int status, Object body) {
        return new WebEndpointResponse<>(json.writeValueAsBytes(body), status, MimeTypeUtils.APPLICATION_JSON);
    }
}
