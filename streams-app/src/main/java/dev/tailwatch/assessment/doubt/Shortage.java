package dev.tailwatch.assessment.doubt;

import dev.tailwatch.assessment.Chance;
import dev.tailwatch.assessment.model.CountedPeriod;
import java.util.List;

/** A period with fewer claims than others would lead one to expect. */
record Shortage(CountedPeriod period, double expected, double chance) {
    private static final int FEWEST_OF_THE_SEASON = 3;
    private static final double SEASON_AGREES = 0.05;
    private static final double MOST_OF_EXPECTED = 0.85;
    private static final double QUIET_YEAR = 0.4;
    private static final double LEAST_SHARE_OF_BOOK = 0.005;

    static Shortage of(CountedPeriod period, List<CountedPeriod> others, boolean knownToScatter) {
        CountedPeriod rest = others.stream().reduce(CountedPeriod::plus).orElse(null);
        if (rest == null) {
            return new Shortage(period, period.claims(), 1);
        }
        double expected = rest.claims() * period.effective() / rest.effective();
        // Within one standard deviation no test here would find anything.
        if (period.claims() >= expected - Math.sqrt(expected)) {
            return new Shortage(period, expected, 1);
        }
        double exact = Chance.atMost(
                period.claims(),
                period.claims() + rest.claims(),
                period.effective() / (period.effective() + rest.effective()));
        Series.Effect effect = Series.ofCounts(List.of(period)).above(Series.ofCounts(others));
        return new Shortage(period, expected, Math.max(exact, effect.chance(knownToScatter)));
    }

    /** A quiet season is no shortage, and a busy one must not hide one. {@code season} is the same months of other years. */
    static Shortage inSeason(
            CountedPeriod period, List<CountedPeriod> others, List<CountedPeriod> season, boolean yearsDiffer) {
        Shortage ofSeason = of(period, season, yearsDiffer);
        // The months of a quiet year are quiet together, so they are no independent witnesses against one of them.
        boolean mayBeItsYear = yearsDiffer && period.claims() > QUIET_YEAR * ofSeason.expected;
        if (!season.isEmpty() && (ofSeason.chance > SEASON_AGREES || mayBeItsYear)) {
            return ofSeason;
        }
        Shortage overall = of(period, others, false);
        if (season.isEmpty()) {
            return overall;
        }
        return new Shortage(
                period,
                ofSeason.expected,
                season.size() < FEWEST_OF_THE_SEASON ? overall.chance : Math.min(overall.chance, ofSeason.chance));
    }

    double missing() {
        return expected - period.claims();
    }

    boolean matters(long claimsOfBook) {
        return period.claims() < MOST_OF_EXPECTED * expected && missing() > LEAST_SHARE_OF_BOOK * claimsOfBook;
    }
}
