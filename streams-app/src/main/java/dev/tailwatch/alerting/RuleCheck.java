package dev.tailwatch.alerting;

import dev.tailwatch.assessment.Catalogue;
import dev.tailwatch.claim.Text;
import dev.tailwatch.settings.NearestName;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.settings.Rule;
import dev.tailwatch.settings.SettingsException;
import java.util.Set;

/** Refuses a rule that could never fire because its measure does not exist. */
public final class RuleCheck {
    private static final String OF_COMPONENTS = "(tail_dependence|joint_exceedance)_.+_.+";

    private RuleCheck() {}

    /** Throws {@link SettingsException} for the first rule on an unknown measure. */
    public static void check(PortfolioSettings settings) {
        if (settings.rules().isEmpty()) {
            return;
        }
        Set<String> names = Catalogue.names(settings);
        for (Rule rule : settings.rules()) {
            String measure = rule.measure();
            if (rule.kind() == Rule.Kind.LIMIT && !names.contains(measure) && !measure.matches(OF_COMPONENTS)) {
                throw new SettingsException(rule.where() + "is " + Text.quoted(measure)
                        + ", which is not a measure. Did you mean " + NearestName.to(measure, names) + "?"
                        + remedy(measure));
            }
        }
    }

    private static String remedy(String measure) {
        if (measure.matches("(claim|annual)_(var|es)_[\\d.]+")) {
            return " Otherwise add its level to levels.";
        }
        if (measure.matches("(return_level|pml)_[\\d.]+y")) {
            return " Otherwise add its years to return_periods.";
        }
        return measure.matches("(layer|truncated)_premium_.+") ? " Otherwise add its layer to layers." : "";
    }
}
