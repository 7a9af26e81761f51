package dev.tailwatch.cli;

import dev.tailwatch.alerting.Alert;
import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.assessment.Measure;
import dev.tailwatch.claim.Text;
import dev.tailwatch.monitor.Monitor;
import dev.tailwatch.report.AssessmentTable;
import dev.tailwatch.settings.Rule;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.web.results.Overview;
import dev.tailwatch.web.results.PackedAssessment;
import dev.tailwatch.web.results.Results;
import dev.tailwatch.wire.kafka.Cluster;
import dev.tailwatch.wire.kafka.Tally;
import dev.tailwatch.wire.kafka.Topic;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Tells the terminal what the demo's monitor publishes: each portfolio's figures once loaded, then every alert and doubt. */
final class DemoConsole {
    private static final String ROW = "%-12s %8s %11s %19s %20s %9s  %s%n";

    private final Cluster cluster;
    private final Settings settings;
    private final PrintWriter out;
    private final Results results;
    private final Overview overview;
    private final NewDoubts doubts = new NewDoubts();

    /** The doubts of a half-loaded book are no news. */
    private volatile boolean loaded;

    DemoConsole(Monitor monitor, Settings settings, PrintWriter out) {
        this.settings = settings;
        this.cluster = monitor.cluster();
        this.out = out;
        results = monitor.results();
        overview = monitor.overview();
        monitor.reader().subscribe(Set.of(Topic.ASSESSMENTS, Topic.ALERTS), this::tell);
    }

    private void tell(Topic topic, ConsumerRecord<byte[], byte[]> record) {
        if (topic == Topic.ALERTS) {
            out.println(Text.oneLine(
                    cluster.codec().read(topic, record.value(), Alert.class).summary()));
        } else if (loaded && record.value() != null) {
            doubts.of(cluster.codec().read(topic, record.value(), Assessment.class))
                    .forEach(out::println);
        }
    }

    private List<Assessment> assessments() {
        return results.assessments().stream().map(PackedAssessment::read).toList();
    }

    /** Whether this many events are in, and the figures have settled. */
    boolean hasCaughtUpWith(long events) {
        Tally total = results.tally();
        return results.caughtUp()
                && total.events() >= events
                && total.pendingRefits() + total.catchingUp() == 0
                && (total.applied() == 0 || !results.assessments().isEmpty())
                && groupsHaveCaughtUp()
                && overview.countStale() == 0;
    }

    /** A group is refitted after its members, and is not counted as pending until it has heard from them. */
    private boolean groupsHaveCaughtUp() {
        return assessments().stream()
                .filter(group -> !group.members().isEmpty())
                .allMatch(group -> group.claims()
                        == group.members().stream()
                                .flatMap(member -> results.assessments(member).stream())
                                .map(PackedAssessment::read)
                                .mapToLong(Assessment::claims)
                                .sum());
    }

    void printTables() {
        assessments().forEach(assessment -> out.println(AssessmentTable.of(assessment, rules(assessment))));
    }

    void printHeadlines() {
        out.printf(
                Locale.ROOT,
                ROW,
                "portfolio",
                "claims",
                "tail shape",
                "1-in-200 year, net",
                "ruin in a year, net",
                "solvency",
                "state");
        assessments().stream()
                .sorted(Comparator.comparing(assessment -> !assessment.members().isEmpty()))
                .forEach(assessment -> out.printf(
                        Locale.ROOT,
                        ROW,
                        Text.oneLine(assessment.portfolio()),
                        String.format(Locale.ROOT, "%,d", assessment.claims()),
                        figure(assessment, "gpd_shape", "%.2f", 1),
                        figure(assessment, "annual_var_99.5", "%,.0f", 1),
                        figure(assessment, "ruin_1y", "%.3f%%", 100),
                        figure(assessment, "solvency_ratio", "%.0f%%", 100),
                        overview.row(results.require(assessment.portfolio()))
                                .state()
                                .words()));
        assessments().forEach(assessment -> doubts.of(assessment).forEach(out::println));
        loaded = true;
    }

    private List<Rule> rules(Assessment assessment) {
        return settings.of(assessment.portfolio()).rules();
    }

    /** Net of reinsurance, where there is any. */
    private static String figure(Assessment assessment, String name, String format, double factor) {
        Measure measure = assessment
                .measures()
                .getOrDefault("net_" + name, assessment.measures().get(name));
        return measure == null || measure.value() == null
                ? "-"
                : String.format(Locale.ROOT, format, factor * measure.value());
    }
}
