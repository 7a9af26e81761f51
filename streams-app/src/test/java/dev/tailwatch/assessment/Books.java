package dev.tailwatch.assessment;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.batch.ClaimTable;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimDetails;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.LossDate;
import dev.tailwatch.settings.Settings;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Made-up books of claims with a known law, and the way to study one. */
public final class Books {
    public static final LocalDate FIRST_DAY = LocalDate.of(2010, 1, 1);
    public static final int DAYS = 3652;

    private Books() {}

    /** The law's own quantiles in a seeded order: a sample without noise. The law is the amount at a tail probability. */
    public static double[] ideal(int n, DoubleUnaryOperator law) {
        double[] amounts = new double[n];
        SplittableRandom random = new SplittableRandom(7);
        for (int i = 0; i < n; i++) {
            int place = random.nextInt(i + 1);
            amounts[i] = amounts[place];
            amounts[place] = law.applyAsDouble((i + 0.5) / n);
        }
        return amounts;
    }

    static double[] draw(SplittableRandom random, int n, DoubleUnaryOperator law) {
        return random.doubles(n).map(u -> law.applyAsDouble(1 - u)).toArray();
    }

    /** The amounts in order, evenly spread from the first day of ten years to the last. */
    public static List<Claim> overTenYears(double[] amounts) {
        return IntStream.range(0, amounts.length)
                .mapToObj(i -> new Claim(
                        ClaimId.of("C" + i),
                        "book",
                        LossDate.of(FIRST_DAY.plusDays((DAYS - 1L) * i / Math.max(1, amounts.length - 1))),
                        amounts[i],
                        ClaimDetails.NONE))
                .toList();
    }

    /** What is paid of each claim when the limits are dealt out in turn. */
    public static List<Claim> capped(List<Claim> claims, double... limits) {
        return IntStream.range(0, claims.size())
                .mapToObj(i -> {
                    Claim claim = claims.get(i);
                    double limit = limits[i % limits.length];
                    ClaimDetails details = new ClaimDetails(null, null, null, limit, null, Map.of());
                    return new Claim(claim.id(), "book", claim.occurred(), Math.min(claim.amount(), limit), details);
                })
                .toList();
    }

    public static double[] repeated(int count, double amount) {
        double[] amounts = new double[count];
        Arrays.fill(amounts, amount);
        return amounts;
    }

    public static <T> T study(List<Claim> claims, String settings, Function<Study, T> read) {
        return ClaimTable.of(claims)
                .study(Settings.parse("defaults: {" + settings + "}"), LocalDate.of(2025, 1, 1), study -> {
                    T result = read.apply(study);
                    assertThat(study.failures()).isEmpty();
                    return result;
                })
                .get(0);
    }

    public static Assessment assess(List<Claim> claims, String settings) {
        return study(claims, settings, Study::assessment);
    }
}
