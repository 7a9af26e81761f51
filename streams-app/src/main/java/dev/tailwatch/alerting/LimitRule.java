package dev.tailwatch.alerting;

import dev.tailwatch.alerting.Alert.Driver;
import dev.tailwatch.alerting.Alert.State;
import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.Study;
import dev.tailwatch.assessment.doubt.Finding;
import dev.tailwatch.refit.Refit;
import dev.tailwatch.settings.Rule;
import java.util.List;

/** Judges a limit on a measure. Every way back is longer than the way there, so that an alert does not flap. */
final class LimitRule {
    private static final double DEFAULT_MARGIN = 0.05;
    private static final double MARGIN_AT_ZERO_IN_INTERVALS = 0.125;
    private static final String FALLS_AS_CLAIMS_GROW =
            "safety_loading|lundberg_exponent|extremal_index.*|net_surplus|treaty_cover_left_.+";

    private final Rule rule;
    private final Study study;
    private final Measure measure;

    private LimitRule(Rule rule, Study study) {
        this.rule = rule;
        this.study = study;
        measure = study.measure(rule.measure());
    }

    static Verdict judge(Rule rule, RuleState past, Refit refit) {
        RuleState moved = past.withMoves(
                Drivers.merged(past.moves(), refit.moves(), refit.study().window()));
        return refit.catchingUp() ? Verdict.quiet(moved) : new LimitRule(rule, refit.study()).judge(moved);
    }

    private Verdict judge(RuleState past) {
        Double value = measure.infinite() ? Double.valueOf(Double.POSITIVE_INFINITY) : measure.value();
        if (value == null) {
            return Verdict.quiet(past);
        }
        // A new limit is judged afresh: the margin belongs to the limit that was crossed.
        boolean newLimit = past.limit() != rule.limit();
        State state = next(newLimit ? State.RESOLVED : past.state(), value);
        List<String> doubts = past.state().isOpen() || state.isOpen() ? doubts() : List.of();
        List<String> known = past.state().isOpen()
                ? past.doubts().stream().filter(doubts::contains).toList()
                : doubts;
        if (eases(past.state(), state) && known.size() < doubts.size() && !isAnsweredByNewLimit(past)) {
            // The figure may have improved only because the claims have gone wrong.
            return Verdict.quiet(past.withDoubts(known));
        }
        int hash = SettingsHash.of(study.settings());
        RuleState now = new RuleState(
                rule.measure(),
                rule.above(),
                rule.limit(),
                state,
                value,
                hash,
                List.of(),
                null,
                state.isOpen() ? known : List.of());
        if (state != past.state() || (newLimit && state.isOpen())) {
            return new Verdict(now, news(past, now, value));
        }
        // Near or past the limit the claims add up, so that the next alert names more than the last straw.
        boolean keepAdding = past.baseline() != null && hasSameSettings(past) && (state.isOpen() || !isClear(value));
        return Verdict.quiet(keepAdding ? past.withDoubts(now.doubts()) : now);
    }

    /** The figure that was alerted on is itself within the new limit, so no later doubt is what ends the alert. */
    private boolean isAnsweredByNewLimit(RuleState past) {
        return past.limit() != rule.limit() && past.baseline() != null && !isPast(past.baseline());
    }

    /** A rule that counts the doubts themselves is not held by them, nor is one on figures that need no fit. */
    private List<String> doubts() {
        return rule.measure().equals(Study.DOUBTS) || rule.treaty().isPresent()
                ? List.of()
                : study.doubts().stream().map(Finding::identity).distinct().toList();
    }

    private static boolean eases(State from, State to) {
        return (from.isOpen() && to == State.RESOLVED) || (from == State.CRITICAL && to == State.WARNING);
    }

    private boolean hasSameSettings(RuleState past) {
        return SettingsHash.matches(past.settingsHash(), study.settings());
    }

    private State next(State state, double value) {
        if (!isPast(value)) {
            return isClear(value) ? State.RESOLVED : state;
        }
        if (state == State.CRITICAL) {
            return isClear(nearBound(measure)) ? State.WARNING : State.CRITICAL;
        }
        // The strict interval holds the usual one, so it is only worth computing when that is past the limit.
        return isPast(nearBound(measure)) && isPast(nearBound(strict())) ? State.CRITICAL : State.WARNING;
    }

    private Measure strict() {
        return study.measure(rule.measure(), Evidence.toBeCritical(rule.measure(), study.observedDays()));
    }

    /** The end of an interval that is most in the portfolio's favour. */
    private double nearBound(Measure interval) {
        Double bound = rule.above() ? interval.lower() : interval.upper();
        if (bound != null) {
            return bound;
        }
        return rule.above() && !interval.infinite() ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }

    private boolean isPast(double value) {
        return rule.isPast(value);
    }

    private boolean isClear(double value) {
        return rule.above() ? value <= rule.limit() - margin() : value >= rule.limit() + margin();
    }

    private double margin() {
        if (rule.margin() != null) {
            return rule.margin();
        }
        if (rule.limit() == 0 && measure.lower() != null && measure.upper() != null) {
            return MARGIN_AT_ZERO_IN_INTERVALS * (measure.upper() - measure.lower());
        }
        return DEFAULT_MARGIN * Math.abs(rule.limit());
    }

    private Verdict.News news(RuleState past, RuleState now, double value) {
        boolean eased = eases(past.state(), now.state());
        boolean upwards = eased != rule.above();
        Double before = past.baseline();
        // Evidence can firm up while the estimate drifts the other way, and then no claim is to blame.
        boolean moved = before == null || (upwards ? value > before : value < before);
        List<Driver> drivers = moved
                ? Drivers.explaining(
                        past.moves(), upwards != rule.measure().matches(FALLS_AS_CLAIMS_GROW), study.window())
                : List.of();
        if (rule.treaty().isPresent() && upwards != rule.measure().matches(FALLS_AS_CLAIMS_GROW)) {
            drivers = Drivers.among(study.erosion().claimsPaidBy(rule.treaty().get()), past.moves());
        }
        Summary.Cause cause =
                new Summary.Cause(moved ? before : null, drivers, before != null && !hasSameSettings(past));
        String summary = Summary.ofLimit(study.window().portfolio(), rule, past.state(), now.state(), measure, cause);
        return new Verdict.News(rule.limit(), measure, before, summary, drivers);
    }
}
