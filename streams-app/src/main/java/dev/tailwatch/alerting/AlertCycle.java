package dev.tailwatch.alerting;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.alerting.Alert.State;
import dev.tailwatch.assessment.Measure;
import dev.tailwatch.refit.Refit;
import dev.tailwatch.settings.Rule;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.BiPredicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The life cycle of one portfolio's alerts. It has no clock and no I/O, so the monitor and a backtest share it. */
public final class AlertCycle {
    final String portfolio;
    final Map<String, RuleState> states = new TreeMap<>();
    long raised;
    Instant heardAt;

    @Nullable
    LocalDate asOf;

    boolean catchingUp;

    /** The end of every summary. It is kept for the alerts on silence, which come between refits. */
    String doubts = "";

    /** Starts with no alert open. Silence counts from {@code since} until a claim comes. */
    public AlertCycle(String portfolio, Instant since) {
        this.portfolio = portfolio;
        heardAt = since;
    }

    /** Judges every rule of the refit's settings, and returns the changes of state. */
    public List<Alert> advance(Refit refit, Instant now) {
        return apply(judge(refit), refit.changedAt(), false, now);
    }

    /** The costly half of {@link #advance}, which changes nothing. */
    Verdicts judge(Refit refit) {
        return new Verdicts(refit, this::stateOf);
    }

    /** {@code awaited} says that the portfolio is listened for even while it has no claims. */
    List<Alert> apply(Verdicts verdicts, Instant changedAt, boolean awaited, Instant now) {
        asOf = verdicts.asOf;
        heardAt = changedAt;
        catchingUp = verdicts.catchingUp;
        doubts = verdicts.isOfRefit() ? verdicts.doubts : doubts;
        if (verdicts.emptied) {
            return verdicts.isOfRefit() ? closeEmptied(awaited || isStillSilent(verdicts.rules, now), now) : List.of();
        }
        List<Alert> alerts = retire(verdicts.rules, now);
        for (Rule rule : verdicts.rules) {
            RuleState past = stateOf(rule);
            Verdicts.Step step = verdicts.byRule.get(rule.name());
            if (!verdicts.scope.includes(rule)) {
                continue;
            }
            if (step == null) {
                settle(rule.name(), past, SilenceRule.judge(portfolio, rule, past, heardAt, now, false), now, alerts);
            } else if (step.from().equals(past)) {
                settle(rule.name(), past, step.verdict(), now, alerts);
            }
        }
        return alerts;
    }

    /** Judges the rules on silence, between refits. */
    List<Alert> listen(List<Rule> rules, Instant now) {
        List<Alert> alerts = retire(rules, now);
        for (Rule rule : rules) {
            if (rule.kind() == Rule.Kind.SILENCE) {
                RuleState past = stateOf(rule);
                settle(
                        rule.name(),
                        past,
                        SilenceRule.judge(portfolio, rule, past, heardAt, now, !catchingUp),
                        now,
                        alerts);
            }
        }
        return alerts;
    }

    /** The last claim may expire while the feed is down, and that must not end the alert. */
    private boolean isStillSilent(List<Rule> rules, Instant now) {
        return rules.stream()
                .anyMatch(rule -> rule.kind() == Rule.Kind.SILENCE
                        && stateOf(rule).state().isOpen()
                        && SilenceRule.isBroken(rule, heardAt, now));
    }

    private RuleState stateOf(Rule rule) {
        RuleState state = states.get(rule.name());
        return state != null && state.concerns(rule) ? state : RuleState.of(rule, State.RESOLVED);
    }

    /** Forgets the rules that are gone or now watch something else, and closes their alerts. */
    private List<Alert> retire(List<Rule> rules, Instant now) {
        return forget(
                (name, past) -> rules.stream().anyMatch(rule -> rule.name().equals(name) && past.concerns(rule)),
                name -> Summary.ofRetired(portfolio, name),
                now);
    }

    /** Closes the alerts of a portfolio with no claims, but for those on silence if claims are {@code awaited}. */
    List<Alert> closeEmptied(boolean awaited, Instant now) {
        doubts = "";
        catchingUp = false;
        return forget(
                (name, past) -> awaited && past.measure().equals(Rule.SILENT_SECONDS),
                name -> Summary.ofEmptied(portfolio),
                now);
    }

    private List<Alert> forget(BiPredicate<String, RuleState> kept, UnaryOperator<String> why, Instant now) {
        List<Alert> alerts = new ArrayList<>();
        new TreeMap<>(states).forEach((name, past) -> {
            if (kept.test(name, past)) {
                return;
            }
            states.remove(name);
            if (past.state().isOpen()) {
                Measure none = Measure.undefined("the rule is no longer judged");
                alerts.add(alert(
                        name,
                        past,
                        State.RESOLVED,
                        new Verdict.News(past.limit(), none, null, why.apply(name), List.of()),
                        now));
            }
        });
        return alerts;
    }

    private void settle(String rule, RuleState past, Verdict verdict, Instant now, List<Alert> alerts) {
        states.put(rule, verdict.state());
        if (verdict.news() != null) {
            alerts.add(alert(rule, past, verdict.state().state(), verdict.news(), now));
        }
    }

    private Alert alert(String rule, RuleState past, State state, Verdict.News news, Instant now) {
        // The time keeps ids apart when the monitor is reset and the count starts again.
        String identity = portfolio + '\0' + rule + '\0' + ++raised + '\0' + now;
        Measure measure = news.measure();
        Double before = news.before();
        return new Alert(
                UUID.nameUUIDFromBytes(identity.getBytes(UTF_8)).toString(),
                portfolio,
                rule,
                past.measure(),
                state,
                past.state().isOpen() ? past.state() : null,
                past.above() ? "above" : "below",
                news.limit(),
                measure.value(),
                measure.lower(),
                measure.upper(),
                measure.infinite(),
                before != null && Double.isFinite(before) ? before : null,
                asOf,
                now,
                news.summary() + doubts,
                news.drivers());
    }
}
