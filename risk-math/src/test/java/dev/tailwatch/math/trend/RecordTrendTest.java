package dev.tailwatch.math.trend;

import static dev.tailwatch.math.Confidence.NINETY_FIVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.Reference;
import dev.tailwatch.math.YearlySeries;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordTrendTest {

    @TestFactory
    Stream<DynamicTest> realSeriesGiveTheReferenceRecordsAndTrend() {
        return Reference.cases("frechet_trend.json", "records-", reference -> {
            RecordTrend fit = RecordTrend.of(YearlySeries.of(reference));
            reference.expect("records", fit.records().size());
            reference.expect(
                    "record_indices",
                    fit.records().stream().mapToDouble(year -> year).toArray());
            reference.expect("gamma_records", fit.trend(NINETY_FIVE).value());
        });
    }

    @Test
    void sevenRecordsInTwentyYearsShowATrend() {
        double[] losses = new double[20];
        IntStream.of(1, 2, 5, 9, 10, 15, 19).forEach(year -> losses[year - 1] = year);
        RecordTrend fit = RecordTrend.of(losses);
        assertThat(fit.trend(NINETY_FIVE).value()).isCloseTo(1.37370, within(5e-6));
        assertThat(fit.trend(NINETY_FIVE).lower()).isCloseTo(1.0450, within(5e-5));
        assertThat(fit.trend(NINETY_FIVE).upper()).isCloseTo(2.0739, within(5e-5));
        assertThat(fit.logLikelihood()).isCloseTo(-11.45069, within(5e-6));
        assertThat(fit.noTrendPValue()).isCloseTo(0.028012, within(5e-7));
    }

    @Test
    void theAuthorsIntervalMatchesTheirPaper() {
        Estimate interval = RecordTrend.asymptoticInterval(1.1499, 44, NINETY_FIVE);
        assertThat(interval.lower()).isCloseTo(1.0184, within(2e-4));
        assertThat(interval.upper()).isCloseTo(1.2814, within(2e-4));
    }

    @Test
    void equalYearsSetNoRecordAndShowNoTrend() {
        RecordTrend fit = RecordTrend.of(new double[12]);
        assertThat(fit.records()).containsExactly(1);
        assertThat(fit.trend(NINETY_FIVE).value()).isEqualTo(1);
        assertThat(fit.trend(NINETY_FIVE).lower()).isEqualTo(1);
        assertThat(fit.noTrendPValue()).isEqualTo(1);
    }

    @Test
    void tooFewYearsOrNothingButRecordsGiveAReason() {
        assertThatThrownBy(() -> RecordTrend.of(new double[9])).hasMessageContaining("10 complete years");
        assertThatThrownBy(() -> RecordTrend.of(1, 2, 3, 4, 5, 6, 7, 8, 9, 10)).hasMessageContaining("every year");
    }

    @ParameterizedTest
    @CsvSource({"20, 62", "44, 76", "100, 89", "500, 95"})
    void theLikelihoodIntervalCoversWhereTheAuthorsDoesNot(int years, double authorsCoverage) {
        SplittableRandom random = new SplittableRandom(10);
        double truth = 1.1023;
        int covered = 0;
        int coveredByAuthors = 0;
        for (int sample = 0; sample < 2000; sample++) {
            double[] losses = new double[years];
            Arrays.setAll(losses, i -> Math.pow(truth, i) / -Math.log(random.nextDouble()));
            Estimate trend = RecordTrend.of(losses).trend(NINETY_FIVE);
            covered += trend.covers(truth) ? 1 : 0;
            coveredByAuthors += RecordTrend.asymptoticInterval(trend.value(), years, NINETY_FIVE)
                            .covers(truth)
                    ? 1
                    : 0;
        }
        assertThat(covered / 20.0).isBetween(92.0, 99.0);
        assertThat(coveredByAuthors / 20.0).isCloseTo(authorsCoverage, within(3.0));
    }
}
