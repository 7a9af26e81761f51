package dev.tailwatch;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.tailwatch.assessment.model.Models;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    /** The order in which data flows. A package may import only those before it. */
    private static final List<String> STAGES = List.of(
            "schema",
            "math",
            "claim",
            "settings",
            "wire",
            "intake",
            "ledger",
            "book",
            "window",
            "assessment",
            "refit",
            "alerting",
            "delivery",
            "batch",
            "whatif",
            "backtest",
            "report",
            "simulate",
            "pipeline",
            "web",
            "monitor",
            "cli");

    /** The layers of the assessment, lowest first: its own package but for two classes, then its subpackages and those two. */
    private static final List<String> ASSESSMENT = List.of(
            "", "catalogue", "forecast", "model", "treaty", "plot", "doubt", "group", "Experience", "measure", "Study");

    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("-test/") && !location.contains("/benchmarks/"))
            .importPackages("dev.tailwatch");

    private static String[] packages(List<String> stages) {
        return stages.stream().map(stage -> "dev.tailwatch." + stage + "..").toArray(String[]::new);
    }

    @Test
    void importsPointOneWay() {
        noClasses().should().resideOutsideOfPackages(packages(STAGES)).check(PRODUCT);
        for (int i = 1; i < STAGES.size(); i++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(STAGES.subList(i - 1, i)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(STAGES.subList(i, STAGES.size())))
                    .check(PRODUCT);
        }
    }

    @Test
    void theAssessmentReadsDownward() {

        for (JavaClass origin : assessmentClasses()) {
            assertThat(ASSESSMENT).as("the layer of %s", origin.getName()).contains(layerOf(origin));
            assertThat(usedBy(origin))
                    .as("what %s uses", origin.getName())
                    .allMatch(target -> ASSESSMENT.indexOf(layerOf(target)) <= ASSESSMENT.indexOf(layerOf(origin)));
        }
    }

    @Test
    void noClassesOfTheAssessmentFormACircle() {
        Map<JavaClass, Set<JavaClass>> left = new HashMap<>();
        assessmentClasses()
                .forEach(origin -> left.computeIfAbsent(outermost(origin), absent -> new HashSet<>())
                        .addAll(usedBy(origin)));
        assertThat(left).isNotEmpty();

        // What uses nothing that is left is in no circle, so it can go.
        for (int size = 0; size != left.size(); ) {
            size = left.size();
            left.values().removeIf(used -> used.stream().noneMatch(left::containsKey));
        }

        assertThat(left.keySet()).isEmpty();
    }

    @Test
    void measuresAndChecksNameTheModelsThatTheyNeed() {
        assertThat(assessmentClasses().stream()
                        .filter(origin -> usedBy(origin).stream().anyMatch(used -> used.isEquivalentTo(Models.class)))
                        .map(origin -> outermost(origin).getSimpleName()))
                // The bridge plot builds the models again under each set of corrections.
                .containsOnly("Study", "MeasureGroups", "Checks", "ForecastPlots");
    }

    private static List<JavaClass> assessmentClasses() {
        return PRODUCT.stream().filter(ArchitectureTest::isOfAssessment).toList();
    }

    private static boolean isOfAssessment(JavaClass type) {
        return type.getPackageName().startsWith("dev.tailwatch.assessment")
                && !type.getSimpleName().equals("package-info");
    }

    /** The other files of the assessment that a class uses. */
    private static Set<JavaClass> usedBy(JavaClass origin) {
        return origin.getDirectDependenciesFromSelf().stream()
                .map(use -> outermost(use.getTargetClass().getBaseComponentType()))
                .filter(target -> isOfAssessment(target) && !target.equals(outermost(origin)))
                .collect(Collectors.toSet());
    }

    private static JavaClass outermost(JavaClass type) {
        return type.getEnclosingClass().map(ArchitectureTest::outermost).orElse(type);
    }

    private static String layerOf(JavaClass type) {
        String name = outermost(type).getSimpleName();
        return ASSESSMENT.contains(name)
                ? name
                : type.getPackageName().replaceFirst("dev.tailwatch.assessment\\.?", "");
    }

    @Test
    void theStatisticsKnowNothingOfKafkaOrFiles() {
        noClasses()
                .that()
                .resideInAnyPackage(packages(List.of("math", "assessment")))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.kafka..", "java.nio.file..", "java.net..")
                .check(PRODUCT);
    }
}
