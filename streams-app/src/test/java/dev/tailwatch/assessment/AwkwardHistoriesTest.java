package dev.tailwatch.assessment;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.batch.ClaimTable;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimDetails;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.LossDate;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.wire.codec.Json;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Tied, constant, bounded and wild histories, with bounds, components and volumes, for the measures that read them. */
class AwkwardHistoriesTest {
    private static final Pattern STUDIES =
            Pattern.compile("(gev|record|frechet|yearly|pml|truncated_(index|premium)|tail_dep|joint|credib).*");
    private static final Settings SETTINGS = Settings.parse("""
            defaults:
              return_periods: [1.001, 200, 1000000]
              levels: [50, 99.999]
              layers: [{name: a, retention: 50}, {name: b, retention: 1e20, cover: 1}]
              volumes: {1950: 1e-6, 1951: 1, 1952: 1e9}
            """);
    private static final List<DoubleUnaryOperator> LAWS = List.of(
            u -> 7,
            u -> 7 + 1e-5 * u,
            u -> 7 + 1e-14 * u,
            u -> u < 0.1 ? 1e21 : 1e-18,
            u -> Math.pow(10, 39 * u - 18),
            u -> Math.ceil(3 * u),
            u -> 10 * u,
            u -> Math.min(3, 1 / u),
            u -> Math.pow(u, -0.5),
            u -> Math.pow(u, -3));

    @Property(tries = 100, seed = "11")
    void everyFigureIsInsideItsIntervalOrHasAReason(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Claim> claims = history("a", random);
        claims.addAll(history("b", random));
        Confidence confidence = new Confidence(random.nextInt(8) == 0 ? 0.9999999 : 0.95);
        ClaimTable.of(claims).study(SETTINGS, Portfolios.TODAY, study -> {
            study.names().stream()
                    .filter(STUDIES.asMatchPredicate())
                    .forEach(name -> check(name, study.measure(name, confidence)));
            assertThat(new String(Json.bytes(study.diagnostics()), StandardCharsets.UTF_8))
                    .doesNotContain("NaN", "Infinity");
            assertThat(study.failures()).isEmpty();
            return study.window().portfolio();
        });
    }

    private static void check(String name, Measure measure) {
        if (measure.value() == null) {
            assertThat(measure.reason()).as(name).isNotBlank();
            return;
        }
        assertThat(measure.value())
                .as(name)
                .isBetween(
                        measure.lower() == null ? -Double.MAX_VALUE : measure.lower(),
                        measure.upper() == null ? Double.MAX_VALUE : measure.upper());
    }

    private static List<Claim> history(String portfolio, SplittableRandom random) {
        DoubleUnaryOperator law = LAWS.get(random.nextInt(LAWS.size()));
        DoubleUnaryOperator other = LAWS.get(random.nextInt(LAWS.size()));
        int years = List.of(2, 10, 16, 30).get(random.nextInt(4));
        int count = years * (random.nextBoolean() ? 1 : 20);
        double growth = random.nextInt(3) == 0 ? Math.exp(random.nextDouble(-2, 2)) : 1;
        List<Claim> claims = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            double amount = allowed(law.applyAsDouble(1 - random.nextDouble()) * Math.pow(growth, i % years));
            double second = allowed(other.applyAsDouble(1 - random.nextDouble()));
            ClaimDetails details = new ClaimDetails(
                    null, null, null, null, Math.max(amount, allowed(5 * second)), Map.of("x", amount, "y", second));
            claims.add(new Claim(
                    ClaimId.of(portfolio + i), portfolio, LossDate.ofYear(1950 + i % years), amount, details));
        }
        return claims;
    }

    private static double allowed(double amount) {
        return Math.max(1e-18, Math.min(1e21, amount));
    }
}
