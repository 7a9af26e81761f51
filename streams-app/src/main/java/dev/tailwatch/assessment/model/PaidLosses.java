package dev.tailwatch.assessment.model;

import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.Memo;
import dev.tailwatch.assessment.forecast.Prices;
import dev.tailwatch.assessment.forecast.StormLosses;
import dev.tailwatch.assessment.forecast.Storms;
import dev.tailwatch.book.Histogram;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.loss.AnnualLoss;
import dev.tailwatch.math.loss.FrequencyFit;
import dev.tailwatch.math.loss.LossFit;
import dev.tailwatch.math.loss.LossRegion;
import dev.tailwatch.math.loss.Severity;
import dev.tailwatch.math.loss.TailRisk;
import dev.tailwatch.math.tail.GpdFit;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** The model of what the insurer pays in the coming year, which annual loss and ruin share. */
public final class PaidLosses {
    private final Storms storms;
    private final Prices prices;
    private final StormLosses stormLosses;
    private final Fits fits;
    private final ClaimFrequency frequency;
    private final PresentLimits limits;
    private final Memo<LossFit> fit = new Memo<>(this::fit);
    private final Memo<AnnualLoss> year = new Memo<>(() -> fit.get().year());
    private final Map<Confidence, LossRegion> regions = new HashMap<>();
    private final Map<Double, TailRisk> risks = new HashMap<>();

    public PaidLosses(
            Storms storms,
            Prices prices,
            StormLosses stormLosses,
            Fits fits,
            ClaimFrequency frequency,
            PresentLimits limits) {
        this.storms = storms;
        this.prices = prices;
        this.stormLosses = stormLosses;
        this.fits = fits;
        this.frequency = frequency;
        this.limits = limits;
    }

    /** The best estimate. */
    public AnnualLoss year() {
        return year.get();
    }

    public TailRisk tailRisk(double level) {
        return risks.computeIfAbsent(level, year()::tailRisk);
    }

    public LossRegion region(Confidence confidence) {
        return regions.computeIfAbsent(confidence, level -> fit.get().region(level, fits.region(level)));
    }

    /** Marks a figure of what is paid, where that differs from the losses. */
    public Measure afterLimits(Measure measure) {
        return fits.hasLimits() ? measure.because("after policy limits") : measure;
    }

    private LossFit fit() {
        FrequencyFit counts = frequency.fit();
        GpdFit tail = fits.gpd();
        LossFit claims = LossFit.of(tail, body(tail.tail().threshold()), counts).withLevelError(prices.logDeviation());
        LossFit limited = fits.hasLimits() ? claims.limitedBy(limits.ofTail(fits.claims())) : claims;
        return storms.areModelled() ? limited.withStorms(stormLosses.fit()) : limited;
    }

    private Severity body(double threshold) {
        Histogram body = fits.losses().body(fits.claims());
        return body.size() == 0 ? Severity.empirical(threshold) : lawOf(body);
    }

    /** Each bucket's claims at their mean. */
    public static Severity lawOf(Histogram body) {
        double[] amounts = new double[body.size()];
        double[] counts = new double[body.size()];
        Arrays.setAll(amounts, body::mean);
        Arrays.setAll(counts, bucket -> (double) body.count(bucket));
        return Severity.weighted(amounts, counts);
    }
}
