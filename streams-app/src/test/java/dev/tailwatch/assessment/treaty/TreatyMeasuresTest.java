package dev.tailwatch.assessment.treaty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.assessment.Books;
import dev.tailwatch.assessment.Measure;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimDetails;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.LossDate;
import dev.tailwatch.math.reinsurance.Programme;
import dev.tailwatch.math.reinsurance.Recoveries;
import dev.tailwatch.settings.PortfolioSettings;
import java.time.LocalDate;
import java.time.MonthDay;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TreatyMeasuresTest {
    private static final String PROGRAMME = """
            reinsurance: {year_starts: 04-01, treaties: [
              {name: risk, kind: per_risk, retention: 10, cover: 20, reinstatements: [1], premium: 6},
              {name: cat, kind: per_event, retention: 30, cover: 30, share: 80%, reinstatements: [0]},
              {name: quota, kind: quota_share, share: 25%},
              {name: stop, kind: stop_loss, retention: 60, cover: 50}]}""";
    private static final List<Claim> BY_HAND = List.of(
            claim("A", "2023-03-31", null, 90),
            claim("B", "2023-04-01", null, 45),
            claim("C", "2023-08-10", "storm", 28),
            claim("D", "2023-08-11", "storm", 40),
            claim("E", "2023-08-12", "storm", 8),
            claim("F", "2024-03-31", null, 60));

    private static Claim claim(String id, String date, @Nullable String event, double amount) {
        return new Claim(
                ClaimId.of(id),
                "book",
                LossDate.of(LocalDate.parse(date)),
                amount,
                new ClaimDetails(null, null, event, null, null, Map.of()));
    }

    private static List<Claim> lomax() {
        List<Double> amounts = new ArrayList<>(Arrays.stream(Books.ideal(2000, p -> Math.pow(p, -0.4) - 1))
                .boxed()
                .toList());
        Collections.shuffle(amounts, new Random(2));
        return Books.overTenYears(
                amounts.stream().mapToDouble(Double::doubleValue).toArray());
    }

    @ParameterizedTest
    @ValueSource(strings = {"claim", "occurrence"})
    void erosionFollowsTheInuringOrderWithNoFit(String basis) {
        Assessment assessment = Books.assess(BY_HAND, PROGRAMME + ", basis: " + basis);
        Map<String, Double> expected = Map.of(
                "treaty_recovered_risk",
                40.0,
                "treaty_recovered_cat",
                44.8,
                "treaty_recovered_quota",
                24.05,
                "treaty_recovered_stop",
                12.15,
                "treaty_reinstatement_premium_risk",
                6.0,
                "treaty_erosion_risk",
                1.0,
                "treaty_cover_left_cat",
                3.2,
                "treaty_exhaustion_this_year_risk",
                1.0);

        expected.forEach((name, value) ->
                assertThat(assessment.measures().get(name).lower()).as(name).isCloseTo(value, within(1e-9)));
        assertThat(assessment.measures().get("net_annual_var_99.5").value()).isNull();
        assertThat(assessment.doubts())
                .filteredOn(doubt -> doubt.code().equals("cover_used"))
                .hasSize(2);
    }

    @Test
    void readingOnlyTheLargeClaimsGivesWhatReadingAllOfThemDoes() {
        Random random = new Random(5);
        Programme programme =
                PortfolioSettings.parse("{" + PROGRAMME + "}").reinsurance().programme();
        for (int trial = 0; trial < 40; trial++) {
            List<Claim> claims = new ArrayList<>();
            for (int i = 0; i < 90; i++) {
                int day = i == 0 ? 0 : i == 1 ? 900 : random.nextInt(900);
                claims.add(claim(
                        "c" + i,
                        LocalDate.of(2021, 4, 1).plusDays(day).toString(),
                        random.nextBoolean() ? "e" + day / 70 : null,
                        7 * random.nextExponential()));
            }
            LocalDate stated = LocalDate.of(2021, 4, 1).plusDays(random.nextInt(900));
            Recoveries all = Recoveries.of(
                    programme,
                    MonthDay.of(4, 1),
                    claims.stream()
                            .map(claim -> new Recoveries.Loss(
                                    claim.id().id(),
                                    claim.occurred().date(),
                                    claim.details().eventId(),
                                    claim.amount(),
                                    false))
                            .toList());
            Collections.shuffle(claims, random);
            Books.study(
                    claims, PROGRAMME + ", capital: 500, premium_per_year: 300, capital_as_of: " + stated, study -> {
                        List<Recoveries.Account> accounts =
                                all.inYearOf(study.window().asOf());
                        accounts.forEach(account -> assertThat(study.measure("treaty_recovered_"
                                                + account.treaty().name())
                                        .value())
                                .isCloseTo(account.recovered(), within(1e-6)));
                        assertThat(study.measure("net_surplus").value())
                                .isCloseTo(
                                        study.models().surplus().afterCeding(6) + all.gainAfter(stated), within(1e-6));
                        return study;
                    });
        }
    }

    @Test
    void theNetSurplusPaysForTheTreatyAndCountsItsRecoveries() {
        String settings = """
                capital: 100, premium_per_year: 365.25, capital_as_of: 2023-03-31, reinsurance: {year_starts: 04-01, treaties: [
                {name: risk, kind: per_risk, retention: 10, cover: 20, reinstatements: [1], premium: 36.525}]}""";

        // 366 days at 0.9, claims of 181, recoveries of 40, and one reinstatement.
        assertThat(Books.assess(BY_HAND, settings).measures().get("net_surplus").value())
                .isCloseTo(100 + 366 * 0.9 - 181 + 40 - 36.525, within(1e-6));
    }

    @Test
    void aProgrammeLeavesTheGrossFiguresAsTheyAre() {
        String gross = "capital: 40, premium_per_year: 150";
        Assessment plain = Books.assess(lomax(), gross);

        assertThat(Books.assess(lomax(), gross + ", reinsurance: {treaties: []}"))
                .isEqualTo(plain);
        assertThat(Books.assess(lomax(), gross + ", " + PROGRAMME).measures()).containsAllEntriesOf(plain.measures());
    }

    @Test
    void aQuotaShareScalesTheYearAndTheCapitalThatAGroupSees() {
        String gross = "capital: 40, premium_per_year: 150, rules: [{name: c, measure: risk_capital, above: 1}]";
        Map<String, Measure> plain = Books.assess(lomax(), gross).measures();
        Map<String, Measure> net = Books.assess(
                        lomax(),
                        gross.replace("40", "20")
                                + ", reinsurance: {treaties: [{name: q, kind: quota_share, share: 50%, premium: 75}]}")
                .measures();

        Map.of(
                        "net_annual_var_99.5",
                        "annual_var_99.5",
                        "ceded_annual_es_99.5",
                        "annual_es_99.5",
                        "risk_capital",
                        "risk_capital")
                .forEach((half, whole) -> {
                    assertThat(2 * net.get(half).value())
                            .as(half)
                            .isCloseTo(plain.get(whole).value(), withinPercentage(0.5));
                    assertThat(2 * net.get(half).upper())
                            .as(half)
                            .isCloseTo(plain.get(whole).upper(), withinPercentage(3));
                });
        assertThat(net.get("net_ruin_1y").value())
                .isCloseTo(plain.get("ruin_1y").value(), withinPercentage(0.5));
        assertThat(net.get("net_ruin_1y").lower())
                .isCloseTo(plain.get("ruin_1y").lower(), withinPercentage(30));
        assertThat(net.get("net_ruin_1y").upper())
                .isCloseTo(plain.get("ruin_1y").upper(), withinPercentage(10));
    }

    @Test
    void netRuinSaysWhatItLeavesOut() {
        Measure ruin = Books.assess(lomax(), "capital: 40, premium_per_year: 150, " + PROGRAMME)
                .measures()
                .get("net_ruin_1y");

        assertThat(ruin.reason()).contains("no premium is set for cat, quota, stop", "without the stop loss");
    }

    @Test
    void aLayerPerRiskIsNotAppliedToSumsOfClaims() {
        List<Claim> claims = new ArrayList<>(lomax());
        claims.addAll(List.of(claim("x", "2019-01-01", "flood", 8), claim("y", "2019-01-02", "flood", 8)));

        assertThat(Books.assess(claims, PROGRAMME + ", basis: occurrence")
                        .measures()
                        .get("net_annual_var_99.5")
                        .reason())
                .contains("must see singly");
        assertThat(Books.assess(claims, PROGRAMME)
                        .measures()
                        .get("treaty_recoveries_cat")
                        .reason())
                .contains("errs low");
    }
}
