package dev.tailwatch.assessment.model;

import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.Memo;
import dev.tailwatch.assessment.forecast.Maturity;
import dev.tailwatch.assessment.forecast.Prices;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.cluster.Exceedances;
import dev.tailwatch.math.cluster.ExtremalIndex;
import dev.tailwatch.math.tail.GpdFit;
import dev.tailwatch.math.tail.Hill;
import dev.tailwatch.math.tail.ProfileRegion;
import dev.tailwatch.math.tail.QqBand;
import dev.tailwatch.math.tail.Tail;
import dev.tailwatch.math.tail.TailModel;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.window.ClaimWindow;
import dev.tailwatch.window.Loss;
import dev.tailwatch.window.Losses;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The tail of a study's window and the models fitted to it, which all groups share. Each is computed once, when first
 * asked for, and throws {@link UndefinedException} if the claims do not support it. Capped claims are censored, so the
 * models describe losses before policy limits.
 */
public final class Fits {
    private static final double ONE_STRETCH = 0.2;

    private final ClaimWindow window;
    private final Prices prices;
    private final Maturity maturity;
    private final Memo<TailChoice> choice;
    private final Memo<Tail> tail = new Memo<>(this::chosenTail);
    private final Memo<GpdFit> gpd = new Memo<>(() -> GpdFit.of(tail()));
    private final Memo<QqBand> band = new Memo<>(() -> QqBand.of(gpd()));
    private final Memo<Hill> hill = new Memo<>(() -> Hill.of(hillTail()));
    private final Map<Confidence, ProfileRegion> hillRegions = new HashMap<>();
    private final Memo<long[]> positions = new Memo<>(() -> positionsOf(claims()));
    private final Memo<ExtremalIndex> extremalIndex = new Memo<>(this::estimateExtremalIndex);
    private final Memo<Double> widening = new Memo<>(this::wideningForClusters);
    private final Memo<EmpiricalLaw> empirical;
    private final Memo<Boolean> limited;
    private final Map<Confidence, Measure> shapes = new HashMap<>();
    private final Map<Confidence, ProfileRegion> regions = new HashMap<>();

    public Fits(ClaimWindow window, PortfolioSettings settings, Prices prices, Maturity maturity) {
        this.window = window;
        this.prices = prices;
        this.maturity = maturity;
        choice = new Memo<>(() -> TailChoice.of(losses(), settings.tail()));
        empirical = new Memo<>(() -> new EmpiricalLaw(losses(), claims().size()));
        limited = new Memo<>(() -> window.recorded().limited() > 0);
    }

    /** The claims that are fitted: mature, outside storms, and at the amounts of the coming year. */
    public Losses losses() {
        return maturity.fitted();
    }

    /** An amount's interval, widened by the error of any estimate of inflation. */
    public Estimate withLevelError(Estimate amount, Confidence confidence) {
        return prices.withLevelError(amount, confidence);
    }

    public @Nullable Double threshold() {
        return choice.get().threshold();
    }

    public long exceedances() {
        return claims().size();
    }

    /** The claims strictly above the threshold, largest first. */
    public List<Loss> claims() {
        return choice.get().claims();
    }

    /** Why the tail is not the one that the settings asked for. */
    public @Nullable String choiceNote() {
        return choice.get().note();
    }

    public Tail tail() {
        return tail.get();
    }

    public GpdFit gpd() {
        return gpd.get();
    }

    /** The source of every interval of the fit. It is wider where large claims cluster. */
    public ProfileRegion region(Confidence confidence) {
        return regions.computeIfAbsent(confidence, level -> gpd().region(level, widening()));
    }

    /** The fitted shape with its interval. */
    public Measure shape(Confidence confidence) {
        return shapes.computeIfAbsent(
                confidence, level -> Measure.of(region(level).estimate(TailModel::shape)));
    }

    /** The test of the fit. */
    public QqBand band() {
        return band.get();
    }

    public Hill hill() {
        return hill.get();
    }

    public ProfileRegion hillRegion(Confidence confidence) {
        return hillRegions.computeIfAbsent(confidence, level -> hill().region(level, widening()));
    }

    /** The place of each of {@link #claims} among all claims, in order of occurrence. */
    public long[] positions() {
        return positions.get();
    }

    public ExtremalIndex extremalIndex() {
        return extremalIndex.get();
    }

    /** The factor by which clusters inflate a variance: 1 if there are none, or if the order of claims is unknown. */
    public double widening() {
        return widening.get();
    }

    EmpiricalLaw empirical() {
        return empirical.get();
    }

    /** Whether any claim has a policy limit, so that a figure must say which side of limits it is on. */
    public boolean hasLimits() {
        return limited.get();
    }

    /** Marks a figure of the fitted losses, where it differs from what is paid. */
    public Measure beforeLimits(Measure measure) {
        return hasLimits() ? measure.because("before policy limits") : measure;
    }

    /** A tail of this window other than the chosen one. {@code claims} are all those above {@code threshold}. */
    public Tail tailOf(List<Loss> claims, double threshold) {
        boolean[] capped = new boolean[claims.size()];
        for (int i = 0; i < capped.length; i++) {
            capped[i] = claims.get(i).isCapped();
        }
        return Tail.fromTop(TailChoice.amounts(claims), capped, threshold, losses().claims());
    }

    public long[] positionsOf(List<Loss> claims) {
        if (window.hasUndatedEvents()) {
            throw new UndefinedException("the events have no loss dates, so their order is unknown");
        }
        if (window.precision().isPeriod()) {
            throw new UndefinedException(
                    "loss dates are " + window.precision().noun() + "s alone, so the order of the claims is unknown");
        }
        return losses().positions(claims);
    }

    public Exceedances exceedancesAt(long[] places) {
        return Exceedances.at(Arrays.stream(places).sorted().toArray(), losses().claims());
    }

    private Tail chosenTail() {
        Double threshold = threshold();
        if (losses().claims() == 0) {
            throw new UndefinedException("there are no claims in the window");
        }
        if (threshold == null) {
            throw new UndefinedException("tail.k must be less than the number of claims, " + losses().claims());
        }
        Tail counted = tailOf(claims(), threshold);
        boolean cappedBelow = hasLimits() && losses().cappedBody(claims()).size() > 0;
        return cappedBelow && counted.size() > 0
                ? counted.withExceedanceProbability(empirical().survival(threshold))
                : counted;
    }

    /** Hill's threshold is the next claim, even where the tail's is a fixed amount. */
    private Tail hillTail() {
        Tail chosen = tail();
        if (chosen.size() == chosen.sampleSize()) {
            throw new UndefinedException("the Hill estimate needs a claim at or below the threshold");
        }
        Tail overNext = tailOf(
                claims(), losses().largest(chosen.size() + 1).get(chosen.size()).amount());
        return chosen.size() == 0 ? overNext : overNext.withExceedanceProbability(chosen.exceedanceProbability());
    }

    /** Whether the tail's claims all lie close together in the order of occurrence. */
    public boolean isOneCluster() {
        if (!window.isOrdered()) {
            return false;
        }
        LongSummaryStatistics places = Arrays.stream(positions()).summaryStatistics();
        return places.getCount() >= ExtremalIndex.MINIMUM_EXCEEDANCES
                && places.getMax() - places.getMin() < ONE_STRETCH * losses().claims();
    }

    /** The estimator sees only the gaps between large claims, so it takes a single run of them for no cluster at all. */
    private ExtremalIndex estimateExtremalIndex() {
        if (isOneCluster()) {
            throw new UndefinedException(
                    "the claims above the threshold all lie in one stretch, and one cluster gives no estimate");
        }
        return ExtremalIndex.of(exceedancesAt(positions()));
    }

    private double wideningForClusters() {
        try {
            return extremalIndex().widening();
        } catch (UndefinedException e) {
            return 1;
        }
    }
}
