package dev.tailwatch.report;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.tailwatch.alerting.Alert;
import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.Study;
import dev.tailwatch.claim.Text;
import dev.tailwatch.settings.Rule;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A portfolio's state. Every table, report, route and metric has it from {@link #of(Findings, Live)}.
 *
 * @param cause a sentence on why the state is unknown or, beside an open alert, on why the figures are not current
 */
public record Standing(State state, @Nullable String cause) {

    /** Worst first. */
    public enum State {
        CRITICAL("critical"),
        WARNING("warning"),
        /** Only where no alert can grade it, as for a file. */
        PAST("past a limit"),
        UNKNOWN("unknown"),
        NO_RULES("no limits"),
        OK("ok");

        private final String words;

        State(String words) {
            this.words = words;
        }

        public String words() {
            return words;
        }

        @JsonValue
        public String text() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * What one assessment shows under its rules.
     *
     * @param broken the first limit that its estimate is past
     * @param undefined the first limit whose measure has no value
     */
    public record Findings(
            List<Rule> rules,
            @Nullable Rule broken,
            @Nullable Rule undefined,
            boolean doubted,
            boolean empty) {

        public static Findings of(Assessment assessment, List<Rule> rules) {
            return new Findings(
                    rules,
                    first(State.PAST, assessment, rules),
                    first(State.UNKNOWN, assessment, rules),
                    !assessment.doubts().isEmpty(),
                    assessment.claims() == 0);
        }

        private static @Nullable Rule first(State state, Assessment assessment, List<Rule> rules) {
            return limits(rules).stream()
                    .filter(limit -> byEstimate(assessment, limit) == state)
                    .findFirst()
                    .orElse(null);
        }
    }

    /**
     * What only a running monitor knows.
     *
     * @param alert the worst that is open
     * @param stale why the figures are no evidence of the present, if they are not
     */
    public record Live(
            Alert.@Nullable State alert, @Nullable String stale, boolean catchingUp) {}

    /** For a file, which raises no alerts and is judged only by the limits on its measures. */
    public static Standing of(Assessment assessment, List<Rule> rules) {
        return of(Findings.of(assessment, limits(rules)), null);
    }

    public static Standing of(Findings found, @Nullable Live live) {
        if (live != null && live.alert != null) {
            return new Standing(live.alert == Alert.State.CRITICAL ? State.CRITICAL : State.WARNING, live.stale);
        }
        if (live != null && live.stale != null) {
            return unknown(live.stale);
        }
        if (found.broken != null) {
            return live == null
                    ? new Standing(State.PAST, null)
                    : unknown("The estimate is past the limit of " + Text.quoted(found.broken.name())
                            + ", and no alert has been raised yet.");
        }
        if (found.doubted) {
            return unknown("The figures are in doubt.");
        }
        if (found.undefined != null) {
            return unknown("The rule " + Text.quoted(found.undefined.name()) + " cannot be judged, since "
                    + found.undefined.measure() + " has no value.");
        }
        if (found.rules.isEmpty()) {
            return new Standing(State.NO_RULES, null);
        }
        if (live != null && live.catchingUp) {
            return unknown("Claims are still loading.");
        }
        return found.empty ? unknown("The window has no claims.") : new Standing(State.OK, null);
    }

    private static Standing unknown(String cause) {
        return new Standing(State.UNKNOWN, cause);
    }

    /** One limit, which is never better than unknown while there is a doubt. */
    static State ofLimit(Assessment assessment, Rule limit) {
        State state = byEstimate(assessment, limit);
        boolean doubted = !assessment.doubts().isEmpty() && !limit.measure().equals(Study.DOUBTS);
        return state == State.OK && doubted ? State.UNKNOWN : state;
    }

    private static State byEstimate(Assessment assessment, Rule limit) {
        Measure measure = assessment.measures().get(limit.measure());
        if (measure == null || (measure.value() == null && !measure.infinite())) {
            return State.UNKNOWN;
        }
        double estimate = measure.value() == null ? Double.POSITIVE_INFINITY : measure.value();
        return (limit.above() ? estimate > limit.limit() : estimate < limit.limit()) ? State.PAST : State.OK;
    }

    static List<Rule> limits(List<Rule> rules) {
        return rules.stream().filter(rule -> rule.kind() == Rule.Kind.LIMIT).toList();
    }
}
