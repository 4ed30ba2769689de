package dev.maynard.spring;

import dev.maynard.acms.internal.shape.Json;
import dev.maynard.acms.web.internal.rest.Problem;
import dev.maynard.acms.web.internal.rest.Routes;
import java.io.IOException;
import java.io.Writer;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ErrorReportValve;
import org.jspecify.annotations.Nullable;

/** Answers with a problem where Tomcat refuses a request for the REST agent before any filter sees it. */
final class TomcatProblems extends ErrorReportValve {
    private final String contextPath;
    private final Routes routes;

    TomcatProblems(String contextPath, Routes routes) {
        this.contextPath = contextPath;
        this.routes = routes;
    }

    @Override
    protected void report(Request request, Response response, @Nullable Throwable failure) {
        String uri = request.getRequestURI();
        boolean ours = uri != null && uri.startsWith(contextPath) && routes.covers(contextPath, uri);
        if (!ours || response.getStatus() < 400 || response.getContentWritten() > 0 || !response.setErrorReported()) {
            return;
        }
        try {
            response.setContentType(Problem.MEDIA_TYPE);
            Writer body = response.getReporter();
            if (body == null) return;
            body.write(Json.write(Problem.raisedByOthers(response.getStatus()).toJson()));
            response.finishResponse();
        } catch (IOException e) {
            // The client has gone.
        }
    }
}
