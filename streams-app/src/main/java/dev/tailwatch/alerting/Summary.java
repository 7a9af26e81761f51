package dev.tailwatch.alerting;

import dev.tailwatch.alerting.Alert.Driver;
import dev.tailwatch.alerting.Alert.State;
import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.catalogue.MeasureCatalogue;
import dev.tailwatch.assessment.doubt.Finding;
import dev.tailwatch.claim.Names;
import dev.tailwatch.claim.Text;
import dev.tailwatch.math.reinsurance.Treaty;
import dev.tailwatch.settings.Rule;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The sentence of an alert. */
final class Summary {
    private Summary() {}

    /** What moved a measure, and from where. */
    record Cause(@Nullable Double before, List<Driver> drivers, boolean settingsChanged) {}

    static String ofLimit(String portfolio, Rule rule, State was, State state, Measure measure, Cause cause) {
        Double before = cause.before;
        double value = Objects.requireNonNullElse(measure.value(), Double.POSITIVE_INFINITY);
        DoubleFunction<String> figure = Words.figures(rule.measure(), value, rule.limit());
        String now = figure.apply(value);
        String move = before == null || figure.apply(before).equals(now)
                ? (measure.infinite() ? "is infinite" : "is " + now)
                : (value > before ? "rose" : "fell") + " from " + figure.apply(before) + " to " + now;
        String limit = "its limit of " + figure.apply(rule.limit());
        String past = (rule.above() ? "above " : "below ") + limit;
        String verdict = switch (state) {
            case CRITICAL -> past + (isExact(measure) ? "" : " by more than chance can explain");
            case WARNING ->
                was == State.CRITICAL
                        ? "still " + past + ", but chance could now explain that"
                        : past + (hasInterval(measure) ? ", though chance could still explain that" : "");
            case RESOLVED -> "back within " + limit;
        };
        return sentence(
                portfolio,
                after(cause) + MeasureCatalogue.describe(rule.measure()).phrase() + " " + move
                        + interval(measure, figure) + ", which is " + verdict);
    }

    static String ofLargeClaim(String portfolio, Rule rule, List<Driver> claims, double level, boolean certain) {
        return sentence(
                portfolio,
                claims(claims) + " went beyond the " + rarity(rule) + " of "
                        + Words.number(level)
                        + (certain ? ", even allowing for its uncertainty" : ", though within its uncertainty"));
    }

    static String ofLargeClaimOver(String portfolio, Rule rule, Driver claim, boolean stands) {
        return sentence(
                portfolio,
                stands
                        ? "no further claim has gone beyond the " + rarity(rule) + " in the " + LargeClaimRule.OPEN_DAYS
                                + " days since claim " + claim.claimId()
                        : "claim " + claim.claimId() + " no longer stands beyond the " + rarity(rule));
    }

    static String ofNotice(String portfolio, Rule rule, Treaty treaty, List<Driver> named, int count) {
        Driver first = named.get(0);

        String share = first.amount() > treaty.retention() ? "" : Words.number(100 * rule.limit()) + "% of ";
        return sentence(
                portfolio,
                loss(treaty, first) + " passed " + share + "the retention of " + Words.number(treaty.retention())
                        + " of treaty "
                        + treaty.name()
                        + (count > 1 ? ", and with " + Text.count(count - 1, "other") + " is" : ", and is")
                        + " to be notified to the reinsurer");
    }

    static String ofNoticeEased(String portfolio, Rule rule, Treaty treaty, List<Driver> standing) {
        return sentence(
                portfolio,
                "no notified loss is above the retention of treaty " + treaty.name() + " any longer, but "
                        + loss(treaty, standing.get(0)) + " is still above " + Words.number(100 * rule.limit())
                        + "% of it");
    }

    /** What follows a notice that is critical because of an earlier loss. */
    static String ofStillAboveRetention(Treaty treaty, Driver earlier) {
        return " " + Text.oneLine("The earlier " + loss(treaty, earlier) + " is still above the retention.");
    }

    private static String loss(Treaty treaty, Driver loss) {
        return treaty.kind() == Treaty.Kind.PER_EVENT
                ? "event " + loss.claimId() + " of " + Words.number(loss.amount())
                : claims(List.of(loss));
    }

    static String ofNoticeOver(String portfolio, String treaty, boolean stands) {
        return sentence(
                portfolio,
                stands
                        ? "nothing more has had to be notified under treaty " + treaty + " for "
                                + LargeClaimRule.OPEN_DAYS + " days"
                        : "what was to be notified under treaty " + treaty + " has fallen back or been withdrawn");
    }

    static String ofSilence(String portfolio, Rule rule, boolean silent, double seconds) {
        String allowed = Words.duration(rule.limit());
        return sentence(
                portfolio,
                silent
                        ? "no claim has arrived or changed for " + Words.duration(seconds)
                                + ", and the feed may be silent for at most " + allowed
                        : "the feed is no longer silent: a claim arrived or changed within the last " + allowed);
    }

    static String ofRetired(String portfolio, String rule) {
        return sentence(
                portfolio, "the rule " + rule + " was removed or now watches something else, so its alert is closed");
    }

    static String ofEmptied(String portfolio) {
        String normal = Names.normal(portfolio);
        String cause = normal.equals(portfolio)
                ? "all were withdrawn, moved or past retention"
                : "they moved to " + normal + ", the normal spelling of its name";
        return sentence(
                portfolio, "no claims are left (" + cause + "), so the portfolio is empty and its alert is closed");
    }

    static String ofUnjudged(String portfolio, Rule rule, Measure measure) {
        return sentence(portfolio, "the rule " + rule.name() + " cannot be judged: " + measure.reason());
    }

    /** What follows an alert's own sentence. */
    static String ofDoubts(List<Finding> doubts) {
        List<Finding> listed = Finding.thatFit(doubts);
        return listed.stream()
                        .map(doubt -> " Doubt (" + doubt.code().text() + "): " + Text.oneLine(doubt.problem()))
                        .collect(Collectors.joining())
                + (listed.size() < doubts.size()
                        ? " " + Text.count(doubts.size() - listed.size(), "further doubt") + " did not fit."
                        : "");
    }

    private static String sentence(String portfolio, String clause) {
        return Text.oneLine("In " + portfolio + ", " + clause + ".");
    }

    private static String rarity(Rule rule) {
        return "1-in-" + Words.number(rule.limit()) + "-year loss";
    }

    private static boolean isExact(Measure measure) {
        return measure.lower() != null && measure.lower().equals(measure.upper());
    }

    private static boolean hasInterval(Measure measure) {
        return measure.lower() != null || measure.upper() != null;
    }

    private static String interval(Measure measure, DoubleFunction<String> figure) {
        Double lower = measure.lower();
        Double upper = measure.upper();
        if (lower != null && upper != null) {
            return isExact(measure) ? "" : " (95% interval " + figure.apply(lower) + " to " + figure.apply(upper) + ")";
        }
        if (lower != null) {
            return " (95% interval " + figure.apply(lower) + " or more)";
        }
        return upper == null ? "" : " (95% interval up to " + figure.apply(upper) + ")";
    }

    private static String after(Cause cause) {
        List<String> causes = new ArrayList<>();
        if (cause.settingsChanged) {
            causes.add("a change of settings");
        }
        if (!cause.drivers.isEmpty()) {
            causes.add(claims(cause.drivers));
        }
        return causes.isEmpty() ? "" : "after " + String.join(" and ", causes) + ", ";
    }

    private static String claims(List<Driver> drivers) {
        Driver first = drivers.get(0);
        Double before = first.amountBefore();
        String amount = Words.number(first.amount());
        String named;
        if (before == null) {
            named = "new claim " + first.claimId() + " of " + amount;
        } else if (before == first.amount()) {
            named = "claim " + first.claimId() + " of " + amount;
        } else if (first.amount() == 0) {
            named = "the removal of claim " + first.claimId() + " of " + Words.number(before);
        } else {
            named = "the revision of claim " + first.claimId() + " from " + Words.number(before) + " to " + amount;
        }
        return drivers.size() == 1 ? named : named + (drivers.size() == 2 ? " and one other" : " and others");
    }
}
