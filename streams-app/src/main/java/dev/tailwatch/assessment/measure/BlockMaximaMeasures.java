package dev.tailwatch.assessment.measure;

import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.MeasureGroup;
import dev.tailwatch.assessment.Memo;
import dev.tailwatch.assessment.catalogue.Figures;
import dev.tailwatch.assessment.forecast.Prices;
import dev.tailwatch.assessment.model.CompleteBlocks;
import dev.tailwatch.assessment.model.PresentLimits;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.maxima.Gev;
import dev.tailwatch.math.maxima.GevFit;
import dev.tailwatch.math.maxima.GevRegion;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.window.Block;
import dev.tailwatch.window.ClaimWindow;
import dev.tailwatch.window.Loss;
import dev.tailwatch.window.Losses;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The GEV law of each complete month's largest claim, or each year's where only years are known. */
final class BlockMaximaMeasures implements MeasureGroup {
    private static final double MOSTLY_FILLED = 0.9;
    private static final double FEWEST_IN_A_BLOCK = 3;
    private static final double[] PLOTTED_YEARS = {1.05, 1.2, 1.5, 2, 3, 5, 10, 20, 50, 100, 200, 500, 1000};

    /**
     * The return-level plot.
     *
     * @param block "month" or "year"
     * @param observed the maxima at their empirical return periods
     */
    record Plot(
            String block,
            int blocks,
            int emptyBlocks,
            double location,
            double scale,
            double shape,
            List<Level> curve,
            List<Observed> observed) {}

    record Level(
            double years,
            double value,
            @Nullable Double lower,
            @Nullable Double upper) {}

    record Observed(double years, double amount) {}

    /**
     * A block with no claim has no maximum. The law is fitted to the others, and applies to a coming block with the
     * chance that it has a claim.
     */
    private record Maxima(int perYear, int blocks, List<Double> ascending) {
        String block() {
            return perYear == 1 ? "year" : "month";
        }

        double shareWithClaims() {
            return (double) ascending.size() / blocks;
        }

        /** A return period in years as one in blocks that have a claim. */
        double inBlocks(double years) {
            return shareWithClaims() / -Math.expm1(Math.log1p(-1 / years) / perYear);
        }

        double yearsAt(int index) {
            double exceedance = shareWithClaims() * (ascending.size() - index) / (ascending.size() + 1);
            return 1 / -Math.expm1(perYear * Math.log1p(-exceedance));
        }
    }

    private final ClaimWindow window;
    private final PortfolioSettings settings;
    private final PresentLimits limits;
    private final Memo<Losses> indexed;
    private final Memo<Maxima> maxima = new Memo<>(this::readMaxima);
    private final Memo<GevFit> fit = new Memo<>(() -> GevFit.of(
            maxima.get().ascending().stream().mapToDouble(Double::doubleValue).toArray()));
    private final Map<Confidence, GevRegion> regions = new HashMap<>();

    BlockMaximaMeasures(ClaimWindow window, PortfolioSettings settings, Prices prices, PresentLimits limits) {
        this.window = window;
        this.settings = settings;
        this.limits = limits;
        indexed = new Memo<>(() -> window.select(pane -> true, prices::factor));
    }

    @Override
    public void offer(BiConsumer<String, Recipe> measures) {
        measures.accept(
                "gev_shape",
                confidence -> remarkOn(Measure.of(region(confidence).shape())));
        measures.accept("record_probability", this::recordProbability);
        for (double years : settings.returnPeriods()) {
            measures.accept(
                    "gev_return_level_" + Figures.plain(years) + "y",
                    confidence -> remarkOn(returnLevel(years, confidence)));
        }
    }

    private Measure remarkOn(Measure measure) {
        Maxima all = maxima.get();
        Measure remarked = all.shareWithClaims() < MOSTLY_FILLED
                ? measure.because("allows for only %d of %d complete %ss having a claim"
                        .formatted(all.ascending().size(), all.blocks(), all.block()))
                : measure;
        return indexed().largest(all.ascending().size()).stream().anyMatch(Loss::isCapped)
                ? remarked.because("of amounts as paid, and some of the largest are capped")
                : remarked;
    }

    private Losses indexed() {
        return indexed.get();
    }

    @Override
    public void plots(BiConsumer<String, Supplier<Object>> plots) {
        plots.accept("gev_return_levels", this::plot);
    }

    private Maxima readMaxima() {
        boolean monthly = window.precision().showsMonths();
        List<Block> blocks = monthly
                ? CompleteBlocks.months(window, settings.window())
                : CompleteBlocks.years(window, settings.window());
        List<Double> ascending = blocks.stream()
                .filter(block -> block.claims() > 0)
                .mapToDouble(block -> IntStream.range(0, monthly ? 1 : 12)
                        .mapToDouble(month ->
                                indexed().maximum(YearMonth.from(block.start()).plusMonths(month)))
                        .max()
                        .orElseThrow())
                .sorted()
                .boxed()
                .toList();
        Maxima read = new Maxima(monthly ? 12 : 1, blocks.size(), ascending);
        if (ascending.size() < GevFit.MINIMUM_BLOCKS) {
            throw new UndefinedException("a GEV fit needs %d complete %ss with a claim, and has %d"
                    .formatted(GevFit.MINIMUM_BLOCKS, read.block(), ascending.size()));
        }
        long claims = blocks.stream().mapToLong(Block::claims).sum();
        // One claim a year is a series of yearly maxima already.
        if (read.shareWithClaims() < MOSTLY_FILLED
                && claims < FEWEST_IN_A_BLOCK * ascending.size()
                && window.years().stream().anyMatch(year -> year.claims() > 1)) {
            throw new UndefinedException(
                    "only %d of %d complete %ss have a claim, and the largest of so few does not follow a GEV law"
                            .formatted(ascending.size(), blocks.size(), read.block()));
        }
        return read;
    }

    private GevRegion region(Confidence confidence) {
        return regions.computeIfAbsent(confidence, fit.get()::region);
    }

    /** The record to beat is the window's largest claim, even one in a block that is not complete. */
    private Measure recordProbability(Confidence confidence) {
        Estimate chance =
                region(confidence).exceedance(indexed().largest(1).get(0).amount());
        if (chance.value() == 0) {
            throw new UndefinedException(
                    "the largest claim is beyond the upper end of the law fitted to earlier maxima");
        }
        return Measure.of(chance.times(maxima.get().shareWithClaims()));
    }

    private Measure returnLevel(double years, Confidence confidence) {
        GevRegion region = region(confidence);
        double blocks = maxima.get().inBlocks(years);
        if (blocks <= 1) {
            throw new UndefinedException("claims themselves are rarer than this return period");
        }
        Estimate level = region.returnLevel(blocks);
        return Measure.of(new Estimate(
                        Math.max(0, level.value()), Math.max(0, level.lower()), Math.max(0, level.upper())))
                .atMost(limits.largest(), "no more than the largest policy limit");
    }

    private Plot plot() {
        Maxima all = maxima.get();
        List<Level> curve = new ArrayList<>();
        DoubleStream.of(PLOTTED_YEARS).filter(years -> all.inBlocks(years) > 1).forEach(years -> {
            Measure level = returnLevel(years, Confidence.NINETY_FIVE);
            if (level.value() != null) {
                curve.add(new Level(years, level.value(), level.lower(), level.upper()));
            }
        });
        List<Observed> observed = IntStream.range(0, all.ascending().size())
                .mapToObj(i -> new Observed(all.yearsAt(i), all.ascending().get(i)))
                .toList();
        Gev law = fit.get().law();
        return new Plot(
                all.block(),
                all.blocks(),
                all.blocks() - all.ascending().size(),
                law.location(),
                law.scale(),
                law.shape(),
                curve,
                observed);
    }
}
