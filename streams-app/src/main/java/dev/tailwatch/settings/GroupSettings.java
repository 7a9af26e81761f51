package dev.tailwatch.settings;

import dev.tailwatch.claim.ClaimLimits;
import dev.tailwatch.claim.Names;
import dev.tailwatch.claim.Text;
import dev.tailwatch.math.group.Copula;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Portfolios that share one capital.
 *
 * @param portfolios the members' names, in the order of the correlations
 * @param correlation of each pair under the stated dependence; 1 for comonotonic members
 * @param independent the copula of the figure that is shown alongside. Each copula keeps its ranks.
 * @param unused the keys that are set, but mean nothing under this dependence
 */
public record GroupSettings(
        List<String> portfolios,
        @Nullable Double ownFunds,
        Dependence dependence,
        List<List<Double>> correlation,
        Copula copula,
        Copula independent,
        List<String> unused) {

    static final String[] KEYS = {
        "portfolios", "own_funds", "dependence", "degrees_of_freedom", "correlation", "rules", "accept_doubts"
    };

    private static final double USUAL_DEGREES_OF_FREEDOM = 4;

    /** How the members' years move together. */
    public enum Dependence {
        COMONOTONIC,
        INDEPENDENT,
        GAUSSIAN,
        T
    }

    static GroupSettings read(Setting group) {
        List<String> names = members(group.allowing(KEYS).get("portfolios"));
        Dependence dependence =
                group.get("dependence").or(Dependence.COMONOTONIC, given -> given.choice(Dependence.class));
        Setting freedom = group.get("degrees_of_freedom");
        double degrees = freedom.or(
                USUAL_DEGREES_OF_FREEDOM,
                given -> given.checked(given.number() >= 1 && given.number() <= 1000, "from 1 to 1000"));
        Setting given = group.get("correlation");
        boolean correlated = dependence == Dependence.GAUSSIAN || dependence == Dependence.T;
        double[][] matrix = correlated
                ? matrix(given, names.size())
                : Copula.equalCorrelation(names.size(), dependence == Dependence.COMONOTONIC ? 1 : 0);
        Copula independent = Copula.independent(names.size());
        Copula copula;
        try {
            copula = switch (dependence) {
                case COMONOTONIC -> Copula.comonotonic(names.size());
                case INDEPENDENT -> independent;
                case GAUSSIAN -> Copula.gaussian(matrix);
                case T -> Copula.studentT(matrix, degrees);
            };
        } catch (IllegalArgumentException e) {
            throw given.error("is impossible. " + e.getMessage() + ". Correct it, or give one number from 0 to 1.");
        }
        List<String> unused = new ArrayList<>();
        if (given.isPresent() && !correlated) {
            unused.add("correlation");
        }
        if (freedom.isPresent() && dependence != Dependence.T) {
            unused.add("degrees_of_freedom");
        }
        return new GroupSettings(
                names,
                group.get("own_funds").orNull(Setting::money),
                dependence,
                Stream.of(matrix)
                        .map(row -> Arrays.stream(row).boxed().toList())
                        .toList(),
                copula,
                independent,
                List.copyOf(unused));
    }

    private static List<String> members(Setting list) {
        Set<String> names = new LinkedHashSet<>();
        for (Setting name : list.boundedItems()) {
            if (!names.add(Names.normal(name.text()))) {
                throw name.error("names " + Text.quoted(name.text()) + " twice. Keep one.");
            }
        }
        if (names.isEmpty()) {
            throw list.error("is missing. List the group's members, like [property, motor].");
        }
        return names.stream().map(GroupSettings::shortened).toList();
    }

    /** No portfolio can have a name this long, and the group's results would repeat it many times. */
    private static String shortened(String name) {
        int most = ClaimLimits.MAX_TEXT_LENGTH;
        return name.length() <= most
                ? name
                : name.substring(0, Character.isLowSurrogate(name.charAt(most)) ? most - 1 : most) + "...";
    }

    private static double[][] matrix(Setting given, int members) {
        List<Setting> rows = given.items();
        if (rows.equals(List.of(given))) {
            return Copula.equalCorrelation(members, correlation(given));
        }
        if (rows.size() != members) {
            throw given.error((given.isPresent() ? "has " + Text.count(rows.size(), "row") : "is missing")
                    + ". Give one number for all pairs, or a row for each of the " + members + " portfolios.");
        }
        return rows.stream()
                .map(row -> row.boundedItems().stream()
                        .mapToDouble(GroupSettings::correlation)
                        .toArray())
                .toArray(double[][]::new);
    }

    private static double correlation(Setting pair) {
        return pair.checked(Math.abs(pair.asShare().number()) <= 1, "from -1 to 1");
    }
}
