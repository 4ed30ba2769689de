package dev.maynard.spring;

import dev.maynard.acms.Monitor;
import dev.maynard.acms.web.internal.pages.FormsAgent;
import dev.maynard.acms.web.internal.signon.Doorkeeper;
import java.util.Objects;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ResourceLoader;
import org.springframework.security.web.SecurityFilterChain;

/** Serves a {@link Monitor}'s menus and forms to browsers. */
@AutoConfiguration(after = MaynardWebAutoConfiguration.class)
@ConditionalOnClass({Monitor.class, SecurityFilterChain.class})
@ConditionalOnBean(Doorkeeper.class)
@ConditionalOnBooleanProperty(name = "maynard.web.forms.enabled", matchIfMissing = true)
public final class MaynardFormsAutoConfiguration {
    private final WebProperties.Forms forms;

    MaynardFormsAutoConfiguration(MaynardProperties properties) {
        forms = properties.web().forms();
        if (!forms.path().matches("(/[A-Za-z0-9_-][A-Za-z0-9._-]*){1,16}")) {
            throw new SetupException(
                    "maynard.web.forms.path is not a plain path.", "Write it like /forms or /staff/forms.");
        }
        WebProperties.Rest rest = properties.web().rest();
        String ours = forms.path() + "/";
        String theirs = rest.path() + "/";
        if (rest.enabled() && (ours.startsWith(theirs) || theirs.startsWith(ours))) {
            throw new SetupException(
                    "maynard.web.forms.path and maynard.web.rest.path overlap.", "Give each a path of its own.");
        }
    }

    @Bean
    FormsAgent maynardFormsAgent(
            Monitor monitor, Doorkeeper doorkeeper, Environment environment, ResourceLoader resources) {
        return new FormsAgent(
                monitor,
                doorkeeper,
                forms.path(),
                forms.title() != null ? forms.title() : environment.getProperty("spring.application.name", "Maynard"),
                Objects.requireNonNullElseGet(resources.getClassLoader(), ClassLoader::getSystemClassLoader));
    }

    @Bean
    ServletRegistrationBean<FormsAgent> maynardFormsServlet(FormsAgent agent) {
        return new ServletRegistrationBean<>(agent, forms.path() + "/*");
    }

    @Bean
    AgentChain maynardFormsSecurity(FormsAgent agent) {
        return new AgentChain(agent.filters());
    }
}
