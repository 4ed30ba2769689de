package dev.maynard.spring.forms;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.acms.Application;
import dev.maynard.acms.Task;
import dev.maynard.acms.access.Access;
import dev.maynard.acms.workspace.Nothing;
import dev.maynard.spring.MaynardAutoConfiguration;
import dev.maynard.spring.MaynardFormsAutoConfiguration;
import dev.maynard.spring.MaynardMonitorAutoConfiguration;
import dev.maynard.spring.MaynardWebAutoConfiguration;
import dev.maynard.spring.fixture.Contexts;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.boot.web.servlet.ServletRegistrationBean;

class FormsSetupTest {
    @TempDir
    Path directory;

    @Test
    void theFormsCanBeTurnedOff() {
        with("maynard.web.forms.enabled=false")
                .run(context -> assertThat(context)
                        .hasBean("maynardDoorkeeper")
                        .doesNotHaveBean(ServletRegistrationBean.class));
    }

    @Test
    void aPathThatCannotWorkStopsTheStartAndIsNamed() {
        with("maynard.web.forms.path=forms/*")
                .run(context -> assertThat(context).getFailure().hasStackTraceContaining("is not a plain path"));
        with("maynard.web.forms.path=/tasks/forms")
                .run(context -> assertThat(context).getFailure().hasStackTraceContaining("rest.path overlap"));
    }

    private WebApplicationContextRunner with(String property) {
        Task<Nothing, Nothing> idle =
                Task.taking(Nothing.class).perform(nothing -> {}).named("idle");
        return new WebApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(
                        MaynardAutoConfiguration.class,
                        MaynardMonitorAutoConfiguration.class,
                        MaynardWebAutoConfiguration.class,
                        MaynardFormsAutoConfiguration.class))
                .withBean(Application.class, () -> Application.named("counter").task(idle, Access.anyUser()))
                .withPropertyValues(
                        property, "maynard.log.directory=" + directory, "spring.datasource.url=" + Contexts.newH2());
    }
}
