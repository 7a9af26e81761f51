package dev.tailwatch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.tailwatch.alerting.RuleCheck;
import dev.tailwatch.assessment.Study;
import dev.tailwatch.cli.Tailwatch;
import dev.tailwatch.refit.RefitSettings;
import dev.tailwatch.settings.LiveSettings;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.web.http.HttpSettings;
import dev.tailwatch.wire.kafka.Cluster;
import dev.tailwatch.wire.kafka.Topic;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

/** Holds the manual against the code. */
class DocsTest {
    private static final Path ROOT = Path.of(System.getProperty("tailwatch.root"));
    private static final String CODE = "(?s)(```.*?```|`[^`]+`)";

    private static String page(String name) {
        try {
            return Files.readString(ROOT.resolve(name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static List<String> pages() throws IOException {
        try (Stream<Path> docs = Files.walk(ROOT.resolve("docs"))) {
            return Stream.concat(
                            Stream.of("README.md"),
                            docs.map(file -> ROOT.relativize(file).toString()).filter(name -> name.endsWith(".md")))
                    .toList();
        }
    }

    private static List<String> found(String regex, String text) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    @ParameterizedTest
    @MethodSource("pages")
    void everySettingsExampleIsAccepted(String name) {
        if (name.endsWith("actuaries.md")) {
            // Its examples build on one another, and GuideTest runs them.
            return;
        }
        for (String yaml : found("(?s)```yaml\n(.*?)```", page(name))) {
            Settings settings =
                    Settings.parse(yaml.replaceAll("\\$\\{\\w+}", "whsec_MDEyMzQ1Njc4OTAxMjM0NTY3ODkwMTIzNDU2Nzg5"));
            assertThatCode(() -> {
                        new LiveSettings(settings, RuleCheck::check);
                        RefitSettings.of(settings);
                        HttpSettings.read(settings, "127.0.0.1", 0);
                    })
                    .as(yaml)
                    .doesNotThrowAnyException();
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void everyCommandAndOptionInAnExampleExists(String name) {
        Map<String, CommandLine> commands = new CommandLine(Tailwatch.class).getSubcommands();
        for (String example : found(
                "(?m)(?:^|[`/ ])tailwatch ([a-z][^`|#\n]*)",
                String.join("\n", found(CODE, page(name))).replace("\\\n", " "))) {
            String command = example.split(" ", 2)[0];
            assertThat(commands).as(example).containsKey(command);
            assertThat(commands.get(command).getCommandSpec().optionsMap().keySet())
                    .as(example)
                    .containsAll(found(" (--[a-z-]+)", example));
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void everyLinkWithinTheProjectLeadsSomewhere(String name) {
        for (String link : found("]\\((?!https?:)([^)]+)\\)", page(name))) {
            String[] parts = link.split("#", 2);
            Path target =
                    parts[0].isEmpty() ? ROOT.resolve(name) : ROOT.resolve(name).resolveSibling(parts[0]);
            assertThat(target).as(link).exists();
            if (parts.length == 2) {
                assertThat(found("(?m)^#+ (.*)", page(target.toString())))
                        .map(heading -> heading.toLowerCase(Locale.ROOT)
                                .replaceAll("[^\\p{L}\\d _-]", "")
                                .replace(' ', '-'))
                        .as(link)
                        .contains(parts[1]);
            }
        }
    }

    @Test
    void theReadmeListsEveryCommand() {
        assertThat(found("(?m)^\\| `([a-z-]+)", page("README.md")))
                .containsExactlyInAnyOrderElementsOf(new CommandLine(Tailwatch.class)
                        .getSubcommands().keySet().stream()
                                .filter(command -> !command.equals("help"))
                                .toList());
    }

    /** Each stage names its own keys where it reads them, so they are gathered from the source. */
    @Test
    void everySectionAndKeyOfTheSettingsIsDocumented() throws IOException {
        List<String> keys;
        try (Stream<Path> sources = Files.walk(ROOT.resolve("streams-app/src/main/java"))) {
            keys = sources.filter(Files::isRegularFile)
                    .flatMap(file ->
                            found("(?:\\.allowing\\(|(?:KEYS|SECTIONS) = \\{)([^;]*);", page(file.toString())).stream())
                    .flatMap(list -> found("\"([a-z_]+)\"", list).stream())
                    .toList();
        }
        assertThat(keys).contains("schema_registry", "capital_as_of", "lapse_after", "timeout", "rates", "replication");
        List<String> documented = pages().stream()
                .flatMap(name -> found(CODE, page(name)).stream())
                .flatMap(code -> found("(\\w+)", code).stream())
                .toList();
        assertThat(keys).filteredOn(key -> !documented.contains(key)).isEmpty();
    }

    @Test
    void everyStudyThatIsQuotedCanBeRun() throws IOException {
        assertThat(pages().stream().flatMap(name -> found("benchmarks/run ([a-z-]+)", page(name)).stream()))
                .isNotEmpty()
                .isSubsetOf(found("(?m)^ +([a-z-]+)\\)", page("benchmarks/run")));
    }

    @Test
    void everyTopicIsDocumented() {
        Cluster cluster = new Cluster("", Settings.parse(""));
        for (Topic topic : Topic.values()) {
            assertThat(page("docs/operations.md"))
                    .contains("| `" + topic.key() + "` | `" + cluster.name(topic) + "` |");
        }
    }

    @Test
    void everyMeasureIsDocumented() {
        List<Pattern> documented = found(
                        "`([a-z][\\w.]*)`",
                        Stream.of(
                                        "tail",
                                        "return-levels",
                                        "annual-loss",
                                        "trend",
                                        "dependence",
                                        "credibility",
                                        "forecast",
                                        "doubts",
                                        "reinsurance")
                                .map(name -> page("docs/" + name + ".md"))
                                .collect(Collectors.joining()))
                .stream()
                .map(name -> Pattern.compile(name.replaceAll("[A-Z]+|\\d+(\\.\\d+)?", ".+")))
                .toList();
        PortfolioSettings everything = PortfolioSettings.parse(
                "{layers: [{name: xl, retention: 1}], near_extremes: {a: 1}, pricing: {covariance: 1}, capital_as_of: 2020-01-01,"
                        + " reinsurance: {treaties: [{name: q, kind: quota_share, share: 0.3}]}}");
        assertThat(Study.measuresOf(everything))
                .filteredOn(name -> documented.stream()
                        .noneMatch(pattern -> pattern.matcher(name).matches()))
                .isEmpty();
    }
}
