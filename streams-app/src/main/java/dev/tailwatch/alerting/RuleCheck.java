package dev.tailwatch.alerting;

import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.Study;
import dev.tailwatch.assessment.catalogue.Figures;
import dev.tailwatch.assessment.catalogue.PossibleValues;
import dev.tailwatch.claim.Text;
import dev.tailwatch.settings.IdleRuleException;
import dev.tailwatch.settings.NearestName;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.settings.Rule;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.settings.SettingsException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds the rules that cannot fire, so that their silence is not taken for an all-clear. */
public final class RuleCheck {
    private static final Pattern OF_COMPONENTS =
            Pattern.compile("tail_dependence_(.+_.+)|joint_exceedance_(.+_.+)_([\\d.]+)");

    private RuleCheck() {}

    /** Checks the defaults and every portfolio and group of a settings file. */
    public static void checkAll(Settings settings) {
        check(settings.defaults());
        settings.portfolioNames().forEach(name -> check(settings.of(name)));
        settings.groups().names().forEach(name -> check(settings.of(name)));
    }

    /** Throws {@link SettingsException} for the first rule on an unknown measure or, if there is none, with a limit that cannot be passed. */
    public static void check(PortfolioSettings settings) {
        if (settings.rules().isEmpty()) {
            return;
        }
        Set<String> names = Study.measuresOf(settings);
        for (Rule rule : settings.rules()) {
            String measure = rule.measure();
            if (rule.kind() == Rule.Kind.NOTICE
                    && NoticeRule.treatyOf(rule, settings).isEmpty()) {
                throw new SettingsException(
                        rule.where() + "is " + Text.quoted(rule.treaty().orElseThrow())
                                + ". Name a treaty of this portfolio that is per_risk or per_event and has a retention above 0.");
            }
            if (rule.kind() == Rule.Kind.LIMIT && !names.contains(measure)) {
                Matcher pair = OF_COMPONENTS.matcher(measure);
                if (pair.matches() && settings.group() == null) {
                    checkPair(rule, pair, names);
                    continue;
                }
                throw new SettingsException(rule.where() + "is " + Text.quoted(measure)
                        + ", which is not a measure. Did you mean " + NearestName.to(measure, names) + "?"
                        + (settings.group() == null ? remedy(measure) : " A group has measures of its own."));
            }
        }

        settings.rules().stream().filter(rule -> rule.kind() == Rule.Kind.LIMIT).forEach(RuleCheck::checkLimit);
    }

    private static void checkLimit(Rule rule) {
        PossibleValues possible = PossibleValues.of(rule.measure());
        double limit = rule.limit();
        if (rule.above() ? limit < possible.most() : limit > possible.least()) {
            return;
        }
        String side = rule.above() ? "above " : "below ";
        String remedy = rule.above() && limit <= 100
                ? "Write a share as a fraction: " + Figures.plain(limit) + "% is "
                        + BigDecimal.valueOf(limit)
                                .movePointLeft(2)
                                .stripTrailingZeros()
                                .toPlainString() + "."
                : "Choose a limit that it can pass, or set enabled: false.";
        throw new IdleRuleException(rule.where() + "is " + Text.quoted(rule.measure()) + ", which is never " + side
                + Figures.plain(rule.above() ? possible.most() : possible.least()) + ", so a limit of " + side
                + Figures.plain(limit)
                + " could never fire. " + remedy);
    }

    /** Components come with the claims, so only their order and the level can be checked. */
    private static void checkPair(Rule rule, Matcher measure, Set<String> names) {
        String level = measure.group(3);
        String pair = measure.group(level == null ? 1 : 2);
        String start = rule.where() + "is " + Text.quoted(rule.measure()) + ", which is not a measure. ";
        if (level != null && !names.contains("claim_var_" + level)) {
            throw new SettingsException(start + "Add its level to levels.");
        }
        // A component's name may itself hold an underscore, so any one may be the divide.
        if (IntStream.range(0, pair.length())
                .noneMatch(at -> pair.charAt(at) == '_'
                        && pair.substring(0, at).compareToIgnoreCase(pair.substring(at + 1)) <= 0)) {
            throw new SettingsException(start + "Name the two components in alphabetical order.");
        }
    }

    /** A sentence for each rule whose measure these claims and settings leave undefined. */
    public static List<String> unjudged(Study study) {
        List<String> sentences = new ArrayList<>();
        for (Rule rule : study.settings().rules()) {
            Measure measure = switch (rule.kind()) {
                case LIMIT -> study.measure(rule.measure());
                case LARGE_CLAIM -> LargeClaimRule.returnLevel(rule, study);
                case NOTICE, SILENCE -> Measure.exact(0);
            };
            if (measure.value() == null && !measure.infinite()) {
                sentences.add(Summary.ofUnjudged(study.window().portfolio(), rule, measure));
            }
        }
        return sentences;
    }

    private static String remedy(String measure) {
        if (measure.matches("(claim|(net_|ceded_)?annual|hill)_(var|es)_[\\d.]+")) {
            return " Otherwise add its level to levels.";
        }
        if (measure.matches("(return_level|gev_return_level|pml)_[\\d.]+y")) {
            return " Otherwise add its years to return_periods.";
        }
        if (measure.matches("(net|ceded|treaty)_.+")) {
            return measure.equals("net_surplus")
                    ? " It needs treaties and capital_as_of."
                    : " Otherwise add its treaty to reinsurance.";
        }
        if (measure.startsWith("joint_exceedance")) {
            return " Otherwise write it like joint_exceedance_building_contents_99.";
        }
        return measure.matches("(layer|truncated)_premium_.+") ? " Otherwise add its layer to layers." : "";
    }
}
