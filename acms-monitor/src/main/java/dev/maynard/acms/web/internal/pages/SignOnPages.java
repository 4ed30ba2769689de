package dev.maynard.acms.web.internal.pages;

import dev.maynard.acms.access.Caller;
import dev.maynard.acms.internal.Names;
import dev.maynard.acms.internal.desk.FrontDesk;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.web.internal.signon.Doorkeeper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.io.IOException;
import java.util.Collections;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.web.authentication.WebAuthenticationDetails;
import org.springframework.security.web.context.SecurityContextRepository;

/** Signs users on and off, and tells who is signed on. */
final class SignOnPages {
    /** Starts the name of everything that the agent keeps in a session. */
    static final String SESSION_PREFIX = "dev.maynard.forms.";

    private static final int MAX_NAME_LENGTH = 255;

    private final FrontDesk desk;
    private final Doorkeeper doorkeeper;
    private final SecurityContextRepository contexts;
    private final SignOns signOns = new SignOns();

    SignOnPages(FrontDesk desk, Doorkeeper doorkeeper, SecurityContextRepository contexts) {
        this.desk = desk;
        this.doorkeeper = doorkeeper;
        this.contexts = contexts;
    }

    /** The user who is signed on, or null after sending the browser to the sign-on page. */
    @Nullable
    Caller admit(Visit visit) {
        Caller caller = doorkeeper.caller(visit.request);
        if (caller == null || !SignOns.userOf(visit.request).orElse("").equals(caller.name())) {
            if (visit.isPost()) visit.redirect(Notice.EXPIRED.at(Paths.SIGN_ON));
            else visit.redirect(Paths.SIGN_ON + (Paths.isPage(visit.path()) ? "?next=" + visit.path() : ""));
            return null;
        }
        if (!signOns.isDisplaced(visit.request)) return caller;
        end(visit, caller, "The user signed on somewhere else.");
        visit.redirect(Notice.DISPLACED.at(Paths.SIGN_ON));
        return null;
    }

    void show(Visit visit) throws IOException {
        visit.show("sign-on", model(visit, ""));
    }

    void signOn(Visit visit) throws IOException {
        UsernamePasswordAuthenticationToken claim = UsernamePasswordAuthenticationToken.unauthenticated(
                visit.parameter("username").strip(), visit.parameter("password"));
        claim.setDetails(new WebAuthenticationDetails(visit.request));
        try {
            Authentication user = doorkeeper.signOnManager().authenticate(claim);
            Caller caller = doorkeeper.caller(user, visit.request);
            desk.signOn(caller);
            signOns.begin(renewedSession(visit.request), caller.name());
            contexts.saveContext(new SecurityContextImpl(user), visit.request, visit.response);
            visit.redirect(Paths.isPage(visit.parameter("next")) ? visit.parameter("next") : Paths.HOME);
        } catch (AuthenticationException e) {
            refuse(visit, Setback.of(e, "The user name or the password is wrong."));
        } catch (TaskException e) {
            refuse(visit, Setback.of(e));
        }
    }

    void signOff(Visit visit, Caller caller) {
        end(visit, caller, "");
        visit.redirect(Notice.SIGNED_OFF.at(Paths.SIGN_ON));
    }

    /** With a new id, and without the last user's results or CSRF token. What the application keeps there stays. */
    private static HttpSession renewedSession(HttpServletRequest request) {
        HttpSession session = request.getSession();
        request.changeSessionId();
        Collections.list(session.getAttributeNames()).stream()
                .filter(name -> name.startsWith(SESSION_PREFIX))
                .forEach(session::removeAttribute);
        return session;
    }

    private void end(Visit visit, Caller caller, String why) {
        visit.request.getSession().invalidate();
        desk.audit("sign-off", caller.name(), visit.request.getRemoteAddr(), "", why);
    }

    private static void refuse(Visit visit, Setback setback) throws IOException {
        Map<String, Object> model = model(visit, setback.getMessage());
        model.put("username", Names.oneLine(visit.parameter("username").strip(), MAX_NAME_LENGTH));
        visit.fail(setback, model);
        visit.show("sign-on", model);
    }

    private static Map<String, Object> model(Visit visit, String problem) {
        Map<String, Object> model = visit.model("Sign on");
        model.put("problem", problem);
        model.put("username", "");
        model.put("next", Paths.isPage(visit.parameter("next")) ? visit.parameter("next") : "");
        return model;
    }
}
