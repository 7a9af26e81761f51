package dev.tailwatch.simulate;

import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimDetails;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.LossDate;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** A small insurer's twelve years of claims. The last year plays out live, and a storm strikes its property book. */
public final class DemoBook {
    /** The demo's capital, premiums and rules. */
    public static final String SETTINGS = """
            defaults:
              window: 10 years
              rules:
                - {name: solvency, measure: ruin_1y, above: 0.005}
            portfolios:
              property:
                capital: 14000000
                premium_per_year: 27000000
                layers: [{name: xl1, retention: 500000, cover: 2000000}]
                rules: [{name: one-in-200, measure: annual_var_99.5, above: 36000000}]
              motor:
                capital: 4000000
                premium_per_year: 11500000
                rules: [{name: one-in-200, measure: annual_var_99.5, above: 13000000}]
              liability:
                capital: 40000000
                premium_per_year: 21000000
                layers: [{name: xl1, retention: 1000000, cover: 4000000}]
              marine:
                capital: 16000000
                premium_per_year: 8000000
            """;

    /** The live days before the storm. */
    private static final int CALM_DAYS = 100;

    public static final int LIVE_DAYS = 365;

    private static final int STORM_CLAIMS = 26;
    private static final Lomax STORM = new Lomax(0.5, 2_500_000);

    private record Line(String name, double claimsAYear, Lomax law) {}

    private static final List<Line> LINES = List.of(
            new Line("property", 900, new Lomax(0.3, 16_000)),
            new Line("motor", 1_500, new Lomax(0.15, 5_500)),
            new Line("liability", 260, new Lomax(0.4, 36_000)),
            new Line("marine", 120, new Lomax(0.3, 34_000)));

    private final SplittableRandom random = new SplittableRandom(2);
    private final LocalDate firstLiveDay;
    private long serial;

    public DemoBook(LocalDate today) {
        firstLiveDay = today.minusDays(LIVE_DAYS - 1);
    }

    public List<Claim> history() {
        List<Claim> claims = new ArrayList<>();
        firstLiveDay.minusDays(11 * 365).datesUntil(firstLiveDay).forEach(day -> claims.addAll(ordinaryClaims(day)));
        return claims;
    }

    /** The claims of one live day, counted from 0. */
    public List<Claim> liveDay(int number) {
        LocalDate day = firstLiveDay.plusDays(number);
        List<Claim> claims = ordinaryClaims(day);
        for (int i = 0; number == CALM_DAYS && i < STORM_CLAIMS; i++) {
            claims.add(claim(LINES.get(0), day, 400_000 + STORM.draw(random), "STORM"));
        }
        return claims;
    }

    private List<Claim> ordinaryClaims(LocalDate day) {
        List<Claim> claims = new ArrayList<>();
        for (Line line : LINES) {
            // Exponential gaps make the day's count Poisson.
            for (double time = random.nextExponential();
                    time < line.claimsAYear / 365.25;
                    time += random.nextExponential()) {
                claims.add(claim(line, day, line.law.draw(random), null));
            }
        }
        return claims;
    }

    private Claim claim(Line line, LocalDate day, double amount, @Nullable String event) {
        double building = Math.rint(100 * amount * random.nextDouble(0.3, 0.95)) / 100;
        Map<String, Double> parts =
                line.name.equals("property") ? Map.of("building", building, "contents", amount - building) : Map.of();
        String id = line.name.substring(0, 3).toUpperCase(Locale.ROOT) + "-" + ++serial;
        return new Claim(
                ClaimId.of(id),
                line.name,
                LossDate.of(day),
                amount,
                new ClaimDetails(null, "EUR", event, null, null, parts));
    }
}
