package dev.tailwatch.alerting;

import dev.tailwatch.refit.Refit;
import dev.tailwatch.settings.Rule;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What the rules on figures make of one refit. They are worked out off the stream thread, and change nothing until
 * {@link AlertCycle} applies them.
 */
public final class Verdicts {
    /** A verdict holds only for the state that it was reached from. */
    record Step(RuleState from, Verdict verdict) {}

    final List<Rule> rules;
    final @Nullable LocalDate asOf;
    final boolean catchingUp;
    /** The portfolio has no claim at all, and no load is under way. */
    final boolean emptied;

    final Refit.Scope scope;
    final String doubts;
    final Map<String, Step> byRule = new HashMap<>();

    Verdicts(Refit refit, Function<Rule, RuleState> states) {

        rules = refit.study().settings().rules();
        asOf = refit.study().asOf();
        catchingUp = refit.catchingUp();
        scope = refit.scope();
        emptied = !catchingUp
                && refit.study().settings().group() == null
                && refit.study().window().isEmpty();
        for (Rule rule : emptied ? List.<Rule>of() : rules) {
            if (!scope.includes(rule)) {
                continue;
            }
            RuleState past = states.apply(rule);
            // It needs no figure, and is judged by the clock when these are applied.
            if (rule.kind() == Rule.Kind.SILENCE) {
                continue;
            }
            // A rule that fails says nothing of the portfolio, so its alert stays as it is.
            Verdict verdict = refit.study()
                    .orIfFailed("the rule " + rule.name(), () -> judge(rule, past, refit), () -> Verdict.quiet(past));
            byRule.put(rule.name(), new Step(past, verdict));
        }
        // A backtest asks for no other doubts, and most of its refits raise no alert.
        boolean mayAlert =
                byRule.size() < rules.size() || byRule.values().stream().anyMatch(step -> step.verdict.news() != null);
        doubts = mayAlert && isOfRefit() ? Summary.ofDoubts(refit.study().doubts()) : "";
    }

    private static Verdict judge(Rule rule, RuleState past, Refit refit) {
        return switch (rule.kind()) {
            case LIMIT -> LimitRule.judge(rule, past, refit);
            case LARGE_CLAIM -> LargeClaimRule.judge(rule, past, refit);
            case NOTICE -> NoticeRule.judge(rule, past, refit);
            case SILENCE -> throw new IllegalArgumentException("Silence is judged by the clock");
        };
    }

    /** False for a check of the treaties alone, which knows nothing of doubts and closes no portfolio. */
    boolean isOfRefit() {
        return scope != Refit.Scope.TREATY_RULES;
    }
}
