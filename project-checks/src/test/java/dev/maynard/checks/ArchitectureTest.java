package dev.maynard.checks;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static dev.maynard.checks.Sources.CLASSES;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import java.util.List;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    /** Each may use only those before it. */
    private static final List<String> LAYERS =
            List.of("log", "dtm", "adapters", "queue", "acms", "spring", "cli", "testkit", "samples", "benchmarks");

    @Test
    void everyClassIsInAKnownLayerAndEveryLayerHasClasses() {
        assertThat(CLASSES.stream()
                        .map(type -> type.getPackageName().split("\\.", -1)[2])
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(LAYERS);
    }

    @Test
    void eachLayerUsesOnlyThoseBeforeIt() {
        for (int i = 0; i < LAYERS.size() - 1; i++) {
            String[] later = LAYERS.subList(i + 1, LAYERS.size()).stream()
                    .map(ArchitectureTest::layer)
                    .toArray(String[]::new);
            noClasses()
                    .that()
                    .resideInAPackage(layer(LAYERS.get(i)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(later)
                    .check(CLASSES);
        }
    }

    @Test
    void noPackagesFormACycle() {
        slices().matching("dev.maynard.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void theCorePullsInOnlyJakartaTransactionsAndALoggingFacade() {
        classes()
                .that()
                .resideInAnyPackage(layer("log"), layer("dtm"))
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "dev.maynard..",
                        "java..",
                        "javax.transaction.xa",
                        "jakarta.transaction",
                        "org.slf4j..",
                        "org.jspecify..")
                .check(CLASSES);
    }

    @Test
    void springStaysOutOfTheLibraryButForTheWebAgentsAndTheStarter() {
        noClasses()
                .that()
                .resideOutsideOfPackages(layer("acms.web"), layer("spring"), layer("samples"), layer("benchmarks"))
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.springframework..")
                .check(CLASSES);
    }

    @Test
    void peersAppearOnlyInTheBenchmarks() {
        noClasses()
                .that()
                .resideOutsideOfPackage(layer("benchmarks"))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("com.arjuna..", "com.atomikos..", "io.agroal..")
                .check(CLASSES);
    }

    @Test
    void samplesAndBenchmarksUseOnlyThePublicApi() {
        noClasses()
                .that()
                .resideInAnyPackage(layer("samples"), layer("benchmarks"))
                .should()
                .dependOnClassesThat()
                .resideInAPackage("dev.maynard..internal..")
                .check(CLASSES);
    }

    @Test
    void theLibraryHasNoStaticVariables() {
        fields().that()
                .areStatic()
                .and()
                .areDeclaredInClassesThat()
                .resideInAnyPackage(
                        layer("log"), layer("dtm"), layer("adapters"), layer("queue"), layer("acms"), layer("spring"))
                .should()
                .beFinal()
                .check(CLASSES);
    }

    @Test
    void theProtocolTakesItsClockAndThreadsAsArguments() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "..dtm.internal.commit",
                        "..dtm.internal.recovery",
                        "..dtm.internal.journal",
                        "..dtm.internal.jta")
                .should()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(Thread.class, "start")
                .check(CLASSES);
    }

    @Test
    void everyPackageDeclaresItsNullness() {
        assertThat(CLASSES.stream().map(JavaClass::getPackage).distinct())
                .filteredOn(found -> !found.isAnnotatedWith(NullMarked.class))
                .isEmpty();
    }

    private static String layer(String name) {
        return "dev.maynard." + name + "..";
    }
}
