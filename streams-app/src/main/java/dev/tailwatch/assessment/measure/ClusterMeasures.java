package dev.tailwatch.assessment.measure;

import static dev.tailwatch.math.Confidence.NINETY_FIVE;

import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.MeasureGroup;
import dev.tailwatch.assessment.Memo;
import dev.tailwatch.assessment.catalogue.Figures;
import dev.tailwatch.assessment.forecast.Maturity;
import dev.tailwatch.assessment.model.ClaimFigures;
import dev.tailwatch.assessment.model.ClaimFrequency;
import dev.tailwatch.assessment.model.CompleteBlocks;
import dev.tailwatch.assessment.model.Fits;
import dev.tailwatch.assessment.model.PresentLimits;
import dev.tailwatch.assessment.plot.TailPlots;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.cluster.ExtremalIndex;
import dev.tailwatch.math.tail.GpdFit;
import dev.tailwatch.math.tail.ProfileRegion;
import dev.tailwatch.math.tail.Tail;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.window.Block;
import dev.tailwatch.window.ClaimWindow;
import dev.tailwatch.window.Loss;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Whether large claims come together, and the size of a year's largest given that they may. */
final class ClusterMeasures implements MeasureGroup {
    private static final int PLOTTED_PERIODS = 40;
    private static final double SHORTEST_PLOTTED_PERIOD = 1.05;

    /** The fitted curve, and the largest claim of each complete year at its plotting position. */
    record ReturnLevelPlot(List<Level> points, List<YearlyMaximum> observed) {}

    record Level(
            double years,
            double value,
            @Nullable Double lower,
            @Nullable Double upper) {}

    record YearlyMaximum(int year, double years, double amount) {}

    private final ClaimWindow window;
    private final PortfolioSettings settings;
    private final Maturity maturity;
    private final Fits fits;
    private final ClaimFrequency frequency;
    private final PresentLimits limits;
    private final TailPlots tailPlots;
    private final Memo<Optional<GpdFit>> peaks = new Memo<>(this::fitPeaks);
    private final Map<Confidence, ProfileRegion> peakRegions = new HashMap<>();

    ClusterMeasures(
            ClaimWindow window,
            PortfolioSettings settings,
            Maturity maturity,
            Fits fits,
            ClaimFrequency frequency,
            PresentLimits limits,
            TailPlots tailPlots) {
        this.window = window;
        this.settings = settings;
        this.maturity = maturity;
        this.fits = fits;
        this.frequency = frequency;
        this.limits = limits;
        this.tailPlots = tailPlots;
    }

    @Override
    public void offer(BiConsumer<String, Recipe> measures) {
        for (double years : settings.returnPeriods()) {
            measures.accept(
                    "return_level_" + Figures.plain(years) + "y",
                    confidence -> remarkOn(years, returnLevel(years, confidence)));
        }
        measures.accept("extremal_index", this::extremalIndex);
        measures.accept(
                "extremal_index_blocks",
                confidence -> Measure.of(fits.extremalIndex().blocks(confidence)));
        measures.accept(
                "extremal_index_runs",
                confidence -> Measure.of(fits.extremalIndex().runs(confidence)));
    }

    private Measure extremalIndex(Confidence confidence) {
        Measure index = Measure.of(fits.extremalIndex().intervals(confidence));
        return fits.widening() > 1
                ? index.because("large claims come in clusters, which per-claim intervals and return levels allow for")
                : index;
    }

    private Measure remarkOn(double years, Measure level) {
        double observed = window.observedDays() / ClaimWindow.DAYS_PER_YEAR;
        Measure remarked = years > observed + 0.01
                ? level.because("extrapolated from "
                        + (observed < 1.05 ? "a year or less" : Figures.number(observed) + " years"))
                : level;
        return orderKnown()
                ? remarked
                : remarked.because("takes claims as unclustered, since their order shows nothing");
    }

    private Measure returnLevel(double years, Confidence confidence) {
        Measure level = uncutLevel(years, confidence);
        if (!fits.hasLimits()) {
            return level;
        }
        Measure paid = level.atMost(limits.largest(), "no more than the largest policy limit");
        return Objects.equals(paid.value(), level.value()) ? fits.beforeLimits(paid) : paid;
    }

    private Measure uncutLevel(double years, Confidence confidence) {
        // However short the period, a figure about the largest claims needs their fit.
        GpdFit fit = fits.gpd();
        double p = perClaim(years);
        GpdFit ofPeaks = peaks.get().orElse(null);
        if (ofPeaks == null || p >= fit.model().exceedanceProbability()) {
            return new ClaimFigures(fits).quantile(p, confidence);
        }
        Estimate level = levelOfPeaks(ofPeaks, years, confidence);
        double value = fit.model().quantile(p);
        if (level.covers(value) && fitsAgree(ofPeaks, confidence)) {
            return Measure.of(level.around(value));
        }
        Estimate ofAll = fits.region(confidence).estimate(model -> Math.max(0, model.quantile(p)));
        return Measure.of(new Estimate(
                        value, Math.min(level.lower(), ofAll.lower()), Math.max(level.upper(), ofAll.upper())))
                .because("the fits to all large claims and to cluster peaks disagree, so the interval spans both");
    }

    /** Judged for all periods alike, so that a longer period never gets the lower upper end. */
    private boolean fitsAgree(GpdFit ofPeaks, Confidence confidence) {
        return DoubleStream.of(10, 100, 1000)
                .allMatch(years -> levelOfPeaks(ofPeaks, years, confidence)
                        .covers(Math.max(0, fits.gpd().model().quantile(perClaim(years)))));
    }

    private Estimate levelOfPeaks(GpdFit ofPeaks, double years, Confidence confidence) {
        double perPeak = ExtremalIndex.returnProbability(years, claimsPerYear());
        return peakRegions
                .computeIfAbsent(confidence, ofPeaks::region)
                .estimate(model -> Math.max(0, model.quantile(perPeak)));
    }

    private double perClaim(double years) {
        return ExtremalIndex.returnProbability(years, claimsPerYear() * theta());
    }

    private double claimsPerYear() {
        return frequency.rate(NINETY_FIVE).value();
    }

    private double theta() {
        return orderKnown() ? fits.extremalIndex().intervals(NINETY_FIVE).value() : 1;
    }

    private boolean orderKnown() {
        return window.isOrdered() && !fits.isOneCluster();
    }

    /** The fit to the largest claim of each cluster, which are independent. Empty without clusters, or enough of them. */
    private Optional<GpdFit> fitPeaks() {
        if (fits.widening() == 1) {
            return Optional.empty();
        }
        long[] positions = fits.positions();
        Iterator<Loss> inOrder = IntStream.range(0, positions.length)
                .boxed()
                .sorted(Comparator.comparingLong(i -> positions[i]))
                .map(fits.claims()::get)
                .iterator();
        int[] sizes =
                fits.exceedancesAt(positions).clusterSizes(fits.extremalIndex().runLength());
        double[] largest = new double[sizes.length];
        boolean[] capped = new boolean[sizes.length];
        for (int cluster = 0; cluster < sizes.length; cluster++) {
            for (int i = 0; i < sizes[cluster]; i++) {
                Loss claim = inOrder.next();
                largest[cluster] = Math.max(largest[cluster], claim.amount());
                // Any capped member may hide a loss above the peak.
                capped[cluster] |= claim.isCapped();
            }
        }
        Tail all = fits.tail();
        try {
            return Optional.of(GpdFit.of(Tail.fromTop(largest, capped, all.threshold(), all.sampleSize())
                    .withExceedanceProbability(all.exceedanceProbability() * sizes.length / all.size())));
        } catch (UndefinedException e) {
            return Optional.empty();
        }
    }

    @Override
    public void plots(BiConsumer<String, Supplier<Object>> plots) {
        plots.accept("return_levels", this::returnLevelPlot);
        plots.accept("extremal_index", tailPlots::extremalIndex);
    }

    private ReturnLevelPlot returnLevelPlot() {
        double longest = settings.returnPeriods().stream().reduce(1000.0, Math::max);
        List<Level> points = new ArrayList<>();
        for (int i = 0; i < PLOTTED_PERIODS; i++) {
            double years =
                    SHORTEST_PLOTTED_PERIOD * Math.pow(longest / SHORTEST_PLOTTED_PERIOD, i / (PLOTTED_PERIODS - 1.0));
            Measure level = returnLevel(years, NINETY_FIVE);
            if (level.value() != null) {
                points.add(new Level(years, level.value(), level.lower(), level.upper()));
            }
        }
        List<Block> worstFirst = CompleteBlocks.years(window, settings.window()).stream()
                .sorted(Comparator.comparingDouble(this::largestOf).reversed())
                .toList();
        List<YearlyMaximum> observed = new ArrayList<>();
        for (Block year : worstFirst) {
            if (year.claims() > 0) {
                double period = (worstFirst.size() + 1.0) / (observed.size() + 1);
                observed.add(new YearlyMaximum(year.start().getYear(), period, largestOf(year)));
            }
        }
        return new ReturnLevelPlot(points, observed);
    }

    private double largestOf(Block year) {
        return IntStream.rangeClosed(1, 12)
                .mapToDouble(month ->
                        maturity.all().maximum(YearMonth.of(year.start().getYear(), month)))
                .max()
                .orElseThrow();
    }
}
