package dev.tailwatch.benchmarks.speed;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The fit and the refit beside R's evd and actuar on the same claims, and the refit beside itself at ten times the claims. */
public final class Fitting {
    private Fitting() {}

    public static void main(String[] args) throws Exception {
        Map<String, Double> millis = new HashMap<>();
        for (RunResult result : new Runner(new OptionsBuilder()
                        .include(FitBenchmark.class.getSimpleName())
                        .verbosity(VerboseMode.SILENT)
                        .shouldFailOnError(true)
                        .build())
                .run()) {
            millis.put(
                    result.getPrimaryResult().getLabel(),
                    result.getPrimaryResult().getStatistics().getPercentile(50));
        }
        Path claims = Peer.claimsFile(FitBenchmark.CLAIMS);
        compare("GPD fit with profile intervals", requireNonNull(millis.get("gpdFit")), "fit", claims);
        compare("Full refit", requireNonNull(millis.get("fullRefit")), "refit", claims);
        double once = requireNonNull(millis.get("everyMeasure"));
        double tenfold = requireNonNull(millis.get("everyMeasureTenfold"));
        Figures.print(
                "Every measure: %.1f ms; at ten times the claims %.1f ms, %.1f times as long while k grows %.1f times",
                once, tenfold, tenfold / once, Math.pow(10, 2.0 / 3));
    }

    private static void compare(String what, double ours, String task, Path claims)
            throws IOException, InterruptedException {
        double theirs = Double.parseDouble(Peer.output(Peer.r(task, claims)).strip());
        Figures.print("%s: %.2f ms; R %.0f ms; %.0f times faster", what, ours, theirs, theirs / ours);
    }
}
