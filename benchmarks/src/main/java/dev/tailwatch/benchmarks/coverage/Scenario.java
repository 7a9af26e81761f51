package dev.tailwatch.benchmarks.coverage;

import dev.tailwatch.claim.Claim;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;

/** A kind of portfolio whose true figures are known. {@code settings} is the text of a settings file. */
record Scenario(String name, String settings, int samples, Function<SplittableRandom, Sample> draw) {

    /** Claims, and the truth of some measures of their first portfolio. */
    record Sample(List<Claim> claims, Map<String, Double> truths) {

        Sample(List<Claim> claims) {
            this(claims, new LinkedHashMap<>());
        }

        Sample where(String measure, double truth) {
            truths.put(measure, truth);
            return this;
        }
    }
}
