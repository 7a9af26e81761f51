package dev.tailwatch.assessment.doubt;

import static dev.tailwatch.assessment.Books.assess;
import static dev.tailwatch.assessment.SpoiledBooks.START;
import static dev.tailwatch.assessment.SpoiledBooks.doubt;
import static dev.tailwatch.assessment.SpoiledBooks.number;
import static dev.tailwatch.assessment.SpoiledBooks.redated;
import static dev.tailwatch.assessment.SpoiledBooks.resized;
import static dev.tailwatch.assessment.SpoiledBooks.steady;
import static dev.tailwatch.assessment.SpoiledBooks.storm;
import static dev.tailwatch.assessment.SpoiledBooks.value;
import static dev.tailwatch.assessment.SpoiledBooks.with;
import static dev.tailwatch.assessment.SpoiledBooks.without;
import static dev.tailwatch.assessment.SpoiledBooks.year;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.assessment.Books;
import dev.tailwatch.assessment.Portfolios;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.LossDate;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DoubtsOfTimeTest {
    private static final String SOLVENCY = "capital: 50000, premium_per_year: 340000";
    private static final List<Claim> STEADY = steady(2000, 0.4);
    private static final Assessment CLEAN = assess(STEADY, SOLVENCY);

    @Test
    void aSteadyBookHasNoDoubt() {
        assertThat(CLEAN.doubts()).isEmpty();
        assertThat(value(CLEAN, "doubts")).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"1900-01-01", "1970-01-01", "2005-06-07", "2013-11-30", "2026-03-01"})
    void oneStrayDateMovesNoFigureAndIsNamed(LocalDate date) {
        Assessment spoiled = assess(with(STEADY, Claim.of("typo", "book", date, 1500)), SOLVENCY);
        assertThat(value(spoiled, "claims_per_year")).isCloseTo(2001 / 10.0, withinPercentage(0.1));
        assertThat(value(spoiled, "ruin_1y")).isCloseTo(value(CLEAN, "ruin_1y"), withinPercentage(5));
        assertThat(spoiled.doubts()).hasSize(1);
        assertThat(doubt(spoiled, "stray_date")).contains("\"typo\"", date.toString());
    }

    @Test
    void aStrayEarnsNoDecadesOfInflation() {
        List<Claim> spoiled = with(STEADY, Claim.of("typo", "book", LocalDate.of(1900, 1, 1), 1500));
        assertThat(value(assess(spoiled, "inflation: 0.05"), "annual_var_99.5"))
                .isCloseTo(value(assess(STEADY, "inflation: 0.05"), "annual_var_99.5"), withinPercentage(1));
    }

    @Test
    void nilClaimsDoNotStretchTheTimeObserved() {
        Assessment found = assess(with(STEADY, Claim.of("nil", "book", LocalDate.of(2001, 1, 1), 0)), SOLVENCY);
        assertThat(found.windowFrom()).isEqualTo(START);
        assertThat(found.measures()).isEqualTo(CLEAN.measures());
    }

    @Test
    void theSmallEarlyYearsOfAGrowingBookAreNoStrays() {
        List<Claim> growing = without(
                steady(20_000, 0.4),
                claim -> number(claim) % (year(claim) < 2018 ? 8 : year(claim) < 2020 ? 3 : 1) != 0);
        Assessment found = assess(growing, "");
        assertThat(found.windowFrom()).isEqualTo(START);
        assertThat(doubt(found, "drift")).contains("claim rate has risen", "exposure");
    }

    @ParameterizedTest
    @ValueSource(strings = {"capital_as_of: 2010-01-01", "capital_as_of: 2018-01-01, retention: 5 years"})
    void noPremiumIsEarnedBeforeTheClaimsOnHand(String setting) {
        Assessment found = assess(STEADY, SOLVENCY + ", " + setting);
        assertThat(found.measures().get("ruin_1y").value()).isNull();
        assertThat(found.measures().get("ruin_1y").reason()).contains("capital_as_of", "missing");
        assertThat(doubt(found, "gap")).contains("capital_as_of");
    }

    @Test
    void missingYearsAreNamedAndNeitherLowerTheRateNorEarnPremium() {
        List<Claim> claims = without(STEADY, claim -> year(claim) >= 2017 && year(claim) <= 2019);
        Assessment found = assess(claims, "");
        assertThat(value(found, "claims_per_year")).isCloseTo(200, withinPercentage(0.5));
        assertThat(found.doubts()).hasSize(1);
        assertThat(doubt(found, "gap")).contains("2017 to 2019", "gaps: [{from: 2017-01-01, to: 2019-12-31}]");

        for (String declared :
                List.of("gaps: [{from: 2017-01-01, to: 2019-12-31}]", "exposure: {2017: 0, 2018: 0, 2019: 0}")) {
            assertThat(assess(claims, declared).doubts()).isEmpty();
            assertThat(value(assess(claims, declared), "claims_per_year")).isEqualTo(value(found, "claims_per_year"));
        }
        double total = claims.stream().mapToDouble(Claim::amount).sum();
        double surplus = Books.study(
                claims,
                SOLVENCY + ", capital_as_of: 2014-12-31",
                study -> study.models().surplus().current());
        assertThat(surplus).isCloseTo(50_000 + 340_000 * (3653 - 1095) / 365.25 - total, within(1e-3));
    }

    @Test
    void aSeasonWithNoClaimsIsNoGap() {
        assertThat(assess(without(STEADY, claim -> claim.occurred().date().getMonthValue() % 12 < 3), "")
                        .doubts())
                .isEmpty();
    }

    @Test
    void aFeedThatHasStoppedIsAGapOnTheWallClock() {
        assertThat(doubt(assess(without(STEADY, claim -> year(claim) == 2024), "clock: wall"), "gap"))
                .contains("2025-01-01", "Check the feed");
    }

    @Test
    void aHalfLoadedYearIsNamed() {
        assertThat(doubt(assess(without(STEADY, claim -> year(claim) == 2019 && number(claim) % 2 == 0), ""), "gap"))
                .contains("The period 2019 has 100 claims where about 200");
        assertThat(doubt(
                        assess(without(STEADY, claim -> year(claim) == 2024 && number(claim) % 2 == 0), ""),
                        "immature"))
                .contains("2024", "reported_at");
    }

    @Test
    void aPartYearOfTotalsIsLeftOutOfTheTrend() {
        double[] totals = IntStream.range(0, 21)
                .mapToDouble(i -> i == 20 ? 80 : 900 + 200 * Math.sin(2.4 * i))
                .toArray();
        Assessment part = assess(Portfolios.yearly("book", 2001, totals), "");
        Assessment whole = assess(Portfolios.yearly("book", 2001, Arrays.copyOf(totals, 20)), "");
        assertThat(value(part, "pml_200y")).isEqualTo(value(whole, "pml_200y"));
        assertThat(part.notes()).anyMatch(note -> note.contains("2021, looks incomplete"));
        assertThat(doubt(part, "immature")).contains("2021");
        assertThat(whole.doubts()).isEmpty();
    }

    @Test
    void sizesThatDriftAreDoubtedUntilTheyAreIndexed() {
        List<Claim> inflating = resized(STEADY, claim -> claim.amount() * Math.pow(1.06, number(claim) / 200.0));
        assertThat(doubt(assess(inflating, ""), "drift")).contains("has grown by", "inflation");
        assertThat(assess(inflating, "inflation: 0.06").doubts()).isEmpty();
    }

    @Test
    void anAcceptedDoubtBecomesANoteAndChangesNoFigure() {
        List<Claim> claims = without(STEADY, claim -> year(claim) == 2018);
        Assessment accepted = assess(claims, SOLVENCY + ", accept_doubts: [gap]");
        assertThat(accepted.doubts()).isEmpty();
        assertThat(accepted.notes())
                .anyMatch(note -> note.startsWith("Accepted doubt gap: There are no claims in 2018"));
        assertThat(value(accepted, "ruin_1y")).isEqualTo(value(assess(claims, SOLVENCY), "ruin_1y"));
    }

    @Test
    void placeholderClaimsAreNotLostToObservedFrom() {
        List<Claim> claims = redated(
                STEADY,
                claim -> number(claim) % 7 == 3
                        ? LocalDate.of(1900, 1, 1)
                        : claim.occurred().date());
        assertThat(value(assess(claims, ""), "claims_per_year")).isCloseTo(200, withinPercentage(0.1));
        assertThat(doubt(assess(claims, "observed_from: 2015-01-01"), "stray_date"))
                .contains("leaves them out", "real dates");
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 12})
    void aPeriodWrittenAsItsFirstDayIsTakenWhole(int months) {
        Assessment found = assess(
                redated(
                        STEADY,
                        claim -> LocalDate.of(
                                year(claim), (claim.occurred().date().getMonthValue() - 1) / months * months + 1, 1)),
                SOLVENCY);
        assertThat(value(found, "annual_var_99.5")).isCloseTo(value(CLEAN, "annual_var_99.5"), withinPercentage(0.01));
        assertThat(found.doubts()).isEmpty();
    }

    @Test
    void oldYearsAloneBesideRecentDaysAreNoStrays() {
        List<Claim> claims = STEADY.stream()
                .map(claim -> year(claim) > 2018
                        ? claim
                        : new Claim(claim.id(), "book", LossDate.ofYear(year(claim)), claim.amount(), claim.details()))
                .toList();
        assertThat(value(assess(claims, ""), "claims_per_year")).isCloseTo(200, withinPercentage(0.1));
    }

    @Test
    void manyMissingMonthsDoNotHideOneAnother() {
        Assessment found = assess(
                without(
                        STEADY,
                        claim -> (12 * year(claim) + claim.occurred().date().getMonthValue()) % 5 == 3),
                "");
        assertThat(value(found, "claims_per_year")).isCloseTo(200, withinPercentage(1.5));
        assertThat(doubt(found, "gap")).contains("and 21 more");
    }

    @Test
    void burstsWithNoEventIdAreNamed() {
        List<Claim> claims = with(STEADY, storm(LocalDate.of(2019, 9, 3), 40, 60_000, false));
        assertThat(doubt(assess(claims, ""), "clusters")).contains("2019-09-0", "event_id");
        assertThat(doubt(assess(with(STEADY, storm(LocalDate.of(2019, 9, 3), 40, 60_000, true)), ""), "clusters"))
                .isEmpty();
        assertThat(assess(redated(STEADY, claim -> claim.occurred().date().withDayOfMonth(1)), "")
                        .doubts())
                .isEmpty();
    }
}
