package dev.tailwatch.benchmarks.groups;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.assessment.Experience;
import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.Study;
import dev.tailwatch.assessment.group.Member;
import dev.tailwatch.batch.ClaimTable;
import dev.tailwatch.book.Book;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.group.GroupLoss;
import dev.tailwatch.math.group.MemberLoss;
import dev.tailwatch.math.group.YearLaw;
import dev.tailwatch.math.reinsurance.NetYear;
import dev.tailwatch.math.reinsurance.TotalLaw;
import dev.tailwatch.settings.GroupSettings;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.settings.Settings;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * How often the intervals of a group's figures cover the truth, from claims through the whole assessment, and how long a
 * group of ten takes. The truth is the sum of the lines' true laws, which the library's tests hold to simulated years.
 */
public final class GroupStudy {
    private static final int SAMPLES = Integer.getInteger("samples", 200);
    private static final List<Line> LINES = Line.several(8);
    private static final String T = "dependence: t, correlation: 0.25";
    private static final String TREATIES = """
            portfolios:
              line0: {reinsurance: {treaties: [{name: xl, kind: per_risk, retention: 1}]}}
              line1: {reinsurance: {treaties: [{name: xl, kind: per_risk, retention: 2, cover: 8, reinstatements: [1], premium: 1}]}}
              line2: {reinsurance: {treaties: [{name: stop, kind: stop_loss, retention: 110, cover: 100}]}}
            """;
    private static final String EVERY_LINE_CEDES = """
            defaults: {reinsurance: {treaties: [
              {name: xl, kind: per_risk, retention: 2, cover: 8, reinstatements: [1], premium: 1},
              {name: stop, kind: stop_loss, retention: 110, cover: 100}]}}
            """;
    private static final int WARM_UP = 30;
    private static final int TIMED = 41;

    private static final Map<String, Function<GroupLoss, Estimate>> FIGURES = new TreeMap<>(Map.of(
            "risk_capital", GroupLoss::riskCapital,
            "net_annual_var_99.5", GroupLoss::valueAtRisk,
            "net_annual_es_99.5", GroupLoss::expectedShortfall,
            "diversification_benefit", GroupLoss::diversificationBenefit,
            "allocated_capital_line0", sum -> sum.allocatedCapital(0),
            "allocated_capital_line2", sum -> sum.allocatedCapital(2)));

    private GroupStudy() {}

    public static void main(String[] arguments) {
        List<String> parts = List.of(arguments.length == 0 ? new String[] {"gross", "net", "speed"} : arguments);
        for (String part : parts) {
            switch (part) {
                case "gross" -> gross();
                case "net" -> net();
                case "speed" -> {
                    speed("gross", "");
                    speed("with treaties", EVERY_LINE_CEDES);
                }
                default ->
                    throw new IllegalArgumentException("There is no part " + part + ". Choose gross, net or speed.");
            }
        }
    }

    private static String group(String name, List<Line> lines, String dependence) {
        return "  %s: {portfolios: %s, %s}\n"
                .formatted(name, lines.stream().map(Line::name).toList(), dependence);
    }

    private static ClaimTable sample(List<Line> lines, int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        return ClaimTable.of(
                lines.stream().flatMap(line -> line.draw(random).stream()).toList());
    }

    private static void gross() {
        coverage(
                LINES,
                "groups:\n"
                        + group("3 independent", LINES.subList(0, 3), "dependence: independent")
                        + group("3 t", LINES.subList(0, 3), T)
                        + group("3 comonotonic", LINES.subList(0, 3), "dependence: comonotonic")
                        + group("8 independent", LINES, "dependence: independent")
                        + group("8 t", LINES, T));
    }

    /** A group of one shows what each kind of treaty does to the interval. */
    private static void net() {
        coverage(
                LINES.subList(0, 3),
                TREATIES + "groups:\n"
                        + group("net unlimited", LINES.subList(0, 1), "")
                        + group("net reinstated", LINES.subList(1, 2), "")
                        + group("net stop loss", LINES.subList(2, 3), "")
                        + group("3 net t", LINES.subList(0, 3), T));
    }

    private static MemberLoss truth(Line line, Settings settings) {
        TotalLaw net = NetYear.of(
                        line.truth(), settings.of(line.name()).reinsurance().programme())
                .withYears(1 << 18)
                .net();
        return MemberLoss.exact(YearLaw.of(
                net.valuesAtRisk(YearLaw.levels()),
                net.mean(),
                net.tailRisk(YearLaw.LEVEL).expectedShortfall()));
    }

    private static void coverage(List<Line> lines, String yaml) {
        Settings settings = Settings.parse(yaml);
        Map<String, List<Measure>> seen = new HashMap<>();
        for (int seed = 0; seed < SAMPLES; seed++) {
            sample(lines, seed).study(settings, Line.LAST_DAY, study -> {
                if (study.settings().group() != null) {
                    FIGURES.keySet()
                            .forEach(name -> seen.computeIfAbsent(
                                            study.window().portfolio() + name, first -> new ArrayList<>())
                                    .add(study.measure(name)));
                }
                return true;
            });
        }
        System.out.printf("%d samples. One without a figure counts as a miss.%n", SAMPLES);
        System.out.printf("%-14s %-24s %8s %9s %13s%n", "Group", "Measure", "Covered", "Too low", "Median/truth");
        for (String name : settings.groups().names()) {
            GroupSettings group = requireNonNull(settings.of(name).group());
            GroupLoss truth = GroupLoss.of(
                    lines.stream()
                            .filter(line -> group.portfolios().contains(line.name()))
                            .map(line -> truth(line, settings))
                            .toList(),
                    group.copula());
            FIGURES.forEach((measure, figure) -> {
                if (group.portfolios().size() > 1 || !measure.startsWith("allocated")) {
                    print(name, measure, figure.apply(truth).value(), requireNonNull(seen.get(name + measure)));
                }
            });
        }
    }

    private static void print(String group, String name, double truth, List<Measure> seen) {
        if (truth == 0) {
            return;
        }
        List<Estimate> estimates = seen.stream()
                .filter(measure -> measure.value() != null)
                .map(measure -> new Estimate(
                        requireNonNull(measure.value()),
                        Objects.requireNonNullElse(measure.lower(), Double.NEGATIVE_INFINITY),
                        Objects.requireNonNullElse(measure.upper(), Double.POSITIVE_INFINITY)))
                .sorted(Comparator.comparingDouble(Estimate::value))
                .toList();
        System.out.printf(
                Locale.ROOT,
                "%-14s %-24s %7.1f%% %8.1f%% %13.2f%n",
                group,
                name,
                100.0
                        * estimates.stream()
                                .filter(estimate -> estimate.covers(truth))
                                .count()
                        / seen.size(),
                100.0
                        * estimates.stream()
                                .filter(estimate -> estimate.upper() < truth)
                                .count()
                        / seen.size(),
                estimates.get(estimates.size() / 2).value() / truth);
    }

    private static void speed(String kind, String defaults) {
        System.out.println("Members " + kind + ":");
        List<Line> ten = Line.several(10);
        Settings settings = Settings.parse(defaults + "groups:\n" + group("ten", ten, T + ", own_funds: 100"));
        ClaimTable table = sample(ten, 0);
        Map<String, Member> members = new HashMap<>();
        table.study(
                settings,
                Line.LAST_DAY,
                study -> study.experience(false)
                        .map(Experience::member)
                        .map(member -> members.put(study.window().portfolio(), member)));
        time("A group of ten, every measure", () -> {
            try (Study study = Study.ofGroup(Book.empty("ten"), settings.of("ten"), members, Line.LAST_DAY)) {
                return study.assessment();
            }
        });
        Book book = table.books(settings, Line.LAST_DAY).get(0);
        for (PortfolioSettings own : List.of(settings.defaults(), settings.of(book.portfolio()))) {
            time(own.inGroup() ? "The same as a member" : "A portfolio in no group", () -> {
                try (Study study = new Study(book, own, List.of(), Line.LAST_DAY)) {
                    return List.of(study.assessment(), study.experience(false).map(Experience::member));
                }
            });
        }
    }

    /** On the thread's own clock, so that a busy machine matters less. */
    private static void time(String what, Supplier<Object> work) {
        ThreadMXBean clock = ManagementFactory.getThreadMXBean();
        double[] millis = new double[WARM_UP + TIMED];
        for (int run = 0; run < millis.length; run++) {
            long start = clock.getCurrentThreadCpuTime();
            requireNonNull(work.get());
            millis[run] = (clock.getCurrentThreadCpuTime() - start) / 1e6;
        }
        Arrays.sort(millis, WARM_UP, millis.length);
        System.out.printf(
                Locale.ROOT,
                "%s: %.0f ms at first, then a median of %.1f ms%n",
                what,
                millis[0],
                millis[WARM_UP + TIMED / 2]);
    }
}
