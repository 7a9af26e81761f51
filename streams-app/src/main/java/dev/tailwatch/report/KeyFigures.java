package dev.tailwatch.report;

import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.catalogue.MeasureCatalogue;
import dev.tailwatch.assessment.catalogue.MeasureLabel;
import dev.tailwatch.claim.Text;
import dev.tailwatch.settings.Rule;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What a reader came for, in a few lines: the state, the doubts, annual VaR, ruin and each limit. */
final class KeyFigures {
    record Line(String label, String text) {}

    private KeyFigures() {}

    static List<Line> of(Assessment assessment, List<Rule> rules) {
        List<Line> lines = new ArrayList<>();
        int doubts = assessment.doubts().size();
        lines.add(new Line(
                "State",
                Standing.of(assessment, rules).state().words() + ", with "
                        + (doubts == 0 ? "no doubts" : Text.count(doubts, "doubt"))));
        assessment.doubts().forEach(doubt -> lines.add(new Line("Doubt " + doubt.code(), doubt.message())));
        for (String name : headlines(assessment, rules)) {
            MeasureLabel label = MeasureCatalogue.describe(name);
            lines.add(new Line(label.label(), figure(label, measure(assessment, name))));
        }
        Standing.limits(rules).forEach(rule -> lines.add(new Line("Limit", limit(assessment, rule))));
        return lines;
    }

    private static List<String> headlines(Assessment assessment, List<Rule> rules) {
        String annualVar = Headline.annualVar(assessment, rules).measure();
        return assessment.members().isEmpty()
                ? Stream.of(
                                annualVar,
                                "net_" + annualVar,
                                Headline.ruin(assessment, rules).measure(),
                                "net_ruin_1y")
                        .filter(name -> !name.startsWith("net_")
                                || assessment.measures().containsKey(name))
                        .toList()
                : List.of(annualVar, "risk_capital", "solvency_ratio");
    }

    private static String figure(MeasureLabel label, Measure measure) {
        if (MeasureText.isUndefined(measure)) {
            return "not known: " + measure.reason();
        }
        String interval = MeasureText.interval(label, measure);
        String remark = MeasureText.remark(label, measure);
        return MeasureText.value(label, measure)
                + (interval.isEmpty() ? "" : " (95% interval: " + interval + ")")
                + (remark == null ? "" : "; " + remark);
    }

    private static String limit(Assessment assessment, Rule rule) {
        MeasureLabel label = MeasureCatalogue.describe(rule.measure());
        Measure measure = measure(assessment, rule.measure());
        Standing.State state = Standing.ofLimit(assessment, rule);
        return "%s is %s: %s is %s, and may be at %s %s"
                .formatted(
                        rule.name(),
                        state == Standing.State.PAST ? "broken" : state.words(),
                        rule.measure(),
                        MeasureText.isUndefined(measure) ? "not known" : MeasureText.value(label, measure),
                        rule.above() ? "most" : "least",
                        label.unit().format(rule.limit()));
    }

    private static Measure measure(Assessment assessment, String name) {
        return assessment.measures().getOrDefault(name, Measure.undefined("not assessed"));
    }
}
