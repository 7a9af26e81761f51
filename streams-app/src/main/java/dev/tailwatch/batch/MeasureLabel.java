package dev.tailwatch.batch;

import dev.tailwatch.assessment.Figures;
import dev.tailwatch.claim.Text;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How the table shows a measure: under which heading, in what words and with which digits. */
record MeasureLabel(String heading, String words, DoubleFunction<String> format) {

    private static final DoubleFunction<String> MONEY = Figures::money;
    private static final DoubleFunction<String> NUMBER = Figures::number;
    private static final DoubleFunction<String> CHANCE = Figures::probability;
    private static final DoubleFunction<String> PERCENT = Figures::percent;
    private static final String TREND = "Trend of yearly totals";
    private static final String OTHER = "Other measures";

    /** In the order of the table. In a name, # stands for a number and * for a user's text; the words quote them. */
    private static final List<Entry> ENTRIES = new Entries()
            .under("Frequency")
            .add("claims_per_year", "Claims a year", MONEY)
            .add("dispersion", "Variance of counts over their mean", NUMBER)
            .add("recent_exceedance_ratio", "Large claims, last 90 days over before", NUMBER)
            .under("Size of one claim")
            .add("gpd_shape", "Tail shape (GPD)", NUMBER)
            .add("gpd_scale", "Tail scale (GPD)", MONEY)
            .add("hill", "Tail index (Hill)", NUMBER)
            .add("shifted_hill", "Tail index (shifted Hill)", NUMBER)
            .add("tail_fit_statistic", "Misfit of the GPD tail", NUMBER)
            .add("pareto_fit_statistic", "Misfit of the Pareto tail", NUMBER)
            .add("claim_var_#", "Value at risk, $1%", MONEY)
            .add("claim_es_#", "Expected shortfall, $1%", MONEY)
            .add("hill_var_#", "Value at risk by Hill, $1%", MONEY)
            .under("A year's total")
            .add("annual_var_#", "Value at risk, $1%", MONEY)
            .add("annual_es_#", "Expected shortfall, $1%", MONEY)
            .under("Solvency")
            .add("safety_loading", "Premium above expected claims", PERCENT)
            .add("ruin_1y", "Chance of ruin within a year", CHANCE)
            .add("ruin_ultimate", "Chance of ruin ever", CHANCE)
            .add("lundberg_exponent", "Lundberg exponent", NUMBER)
            .under("Premiums a year")
            .add("layer_premium_*", "Layer $1, net", MONEY)
            .add("premium_expected_value", "Expected value principle", MONEY)
            .add("premium_standard_deviation", "Standard deviation principle", MONEY)
            .add("premium_variance", "Variance principle", MONEY)
            .add("premium_exponential_utility", "Exponential utility principle", MONEY)
            .add("premium_*", "The $1 principle", MONEY)
            .under("A year's largest loss")
            .add("return_level_#y", "Once in $1 years", MONEY)
            .add("extremal_index", "Extremal index (1: no clusters)", NUMBER)
            .add("extremal_index_*", "Extremal index by $1", NUMBER)
            .under("Monthly maxima (yearly, where only years are known)")
            .add("gev_shape", "Tail shape (GEV)", NUMBER)
            .add("record_probability", "Chance that the next is a record", CHANCE)
            .add("gev_return_level_#y", "Once in $1 years", MONEY)
            .under("Near the largest claim")
            .add("near_max_count", "Claims near the largest", count -> Text.count(Math.round(count)))
            .add("near_max_share", "Their share of all claims", NUMBER)
            .add("near_extreme_index", "Tail index from those claims", NUMBER)
            .add("endpoint", "Largest possible claim", MONEY)
            .add("truncated_exponential_rate", "Truncated exponential: rate", NUMBER)
            .add("truncated_exponential_endpoint", "Truncated exponential: ceiling", MONEY)
            .under(TREND)
            .add("yearly_growth", "Growth a year", PERCENT)
            .add("frechet_trend", "Trend, Frechet model (1: none)", MONEY)
            .add("record_trend", "Trend from records (1: none)", MONEY)
            .add("yearly_forecast", "Next year's median total", MONEY)
            .add("pml_#y", "Probable maximum loss, $1 years", MONEY)
            .under("Allowing for truncation")
            .add("truncated_index", "True tail index", NUMBER)
            .add("truncated_premium_*", "Layer $1, net for one claim", MONEY)
            .under("Components that are large together (0.5: independent, 1: fully dependent)")
            .add("tail_dependence_*", "Dependence of $1", NUMBER)
            .add("joint_exceedance_*_#", "  Chance both pass their $2% level", CHANCE)
            .under("Credibility across portfolios")
            .add("credibility", "Weight of own experience", NUMBER)
            .add("credible_loss_ratio", "Credible loss ratio", NUMBER)
            .entries;

    private record Entry(Pattern name, MeasureLabel label) {}

    private static final class Entries {
        private final List<Entry> entries = new ArrayList<>();
        private String heading = OTHER;

        Entries under(String next) {
            heading = next;
            return this;
        }

        Entries add(String name, String words, DoubleFunction<String> format) {
            Pattern pattern = Pattern.compile(name.replace("*", "(.+)").replace("#", "([0-9.]+)"), Pattern.DOTALL);
            entries.add(new Entry(pattern, new MeasureLabel(heading, words, format)));
            return this;
        }
    }

    static MeasureLabel of(String name) {
        for (Entry entry : ENTRIES) {
            Matcher matcher = entry.name().matcher(name);
            if (matcher.matches()) {
                MeasureLabel label = entry.label();
                return new MeasureLabel(label.heading, matcher.replaceFirst(label.words), label.format);
            }
        }
        return new MeasureLabel(OTHER, name.replace('_', ' '), MONEY);
    }

    /** Every heading, in order. */
    static Set<String> headings(boolean trendFirst) {
        Set<String> headings = new LinkedHashSet<>(trendFirst ? List.of(TREND) : List.of());
        ENTRIES.stream().map(entry -> entry.label().heading).distinct().forEach(headings::add);
        headings.add(OTHER);
        return headings;
    }
}
