package dev.maynard.spring;

import static org.springframework.util.StringUtils.hasText;

import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/** The name that an application's nodes have in common on a shared store. */
final class ApplicationName {
    private ApplicationName() {}

    static String of(MaynardProperties properties, Environment environment, ListableBeanFactory beans) {
        String given = properties.applicationName();
        if (given != null) return given;
        String springs = environment.getProperty("spring.application.name");
        return hasText(springs) ? springs : mainClass(beans);
    }

    /** The annotated class comes first, since it is the same whoever launches it: a test, or a servlet container. */
    private static String mainClass(ListableBeanFactory beans) {
        for (String bean : beans.getBeanDefinitionNames()) {
            if (beans.findAnnotationOnBean(bean, SpringBootConfiguration.class, false) == null) continue;
            Class<?> type = beans.getType(bean, false);
            if (type != null) return ClassUtils.getUserClass(type).getName();
        }
        return StackWalker.getInstance()
                .walk(frames -> frames.filter(frame -> frame.getMethodName().equals("main"))
                        .findFirst())
                .map(StackWalker.StackFrame::getClassName)
                .orElseThrow(() -> new SetupException(
                        "maynard.log.url is set, and the application has no name.", "Set spring.application.name."));
    }
}
