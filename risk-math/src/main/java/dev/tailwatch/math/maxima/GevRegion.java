package dev.tailwatch.math.maxima;

import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.maxima.GumbelSlice.Law;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;

/**
 * The GEV laws whose deviance from the best fit is within the χ²(1) cut-off. The least and greatest value of a figure
 * over them is its profile-likelihood interval, which covers 95% for a 100-block level from 30 maxima where the delta
 * method covers 85% (Coles 2001, section 3.3).
 */
public final class GevRegion {

    private static final int SECTIONS = 6;
    private static final double ANGLE_TOLERANCE = 0.01;

    private final GevFit fit;
    private final double mostCost;
    private final double lowestBend;
    private final double highestBend;
    private final boolean openAbove;
    private final List<Section> sections = new ArrayList<>();

    /** The laws of the region that share a bend. */
    private record Section(GumbelSlice slice, double lowestRate, double highestRate) {}

    GevRegion(GevFit fit, Confidence confidence) {
        this.fit = fit;
        this.mostCost = fit.best().leastCost() + confidence.deviance() / 2;
        this.lowestBend = edge(-GevFit.BEND_STEP);
        this.highestBend = edge(GevFit.BEND_STEP);
        this.openAbove = fit.slice(highestBend).leastCost() < mostCost - 1e-3;
        for (int i = 0; i <= SECTIONS; i++) {
            sections.add(section(angle(i)));
        }
    }

    /** {@return the shape γ} The interval is unbounded below if it reaches −1, where the likelihood breaks down. */
    public Estimate shape() {
        double lower = extreme(-1, Law::shape);
        return new Estimate(
                fit.law().shape(),
                lower < -1 + 1e-3 ? Double.NEGATIVE_INFINITY : lower,
                openAbove ? Double.POSITIVE_INFINITY : extreme(1, Law::shape));
    }

    /**
     * {@return the amount exceeded once in so many blocks on average}
     *
     * @param blocks the return period, above 1
     */
    public Estimate returnLevel(double blocks) {
        double reduced = Gev.reducedLevel(blocks);
        return estimate(fit.law().returnLevel(blocks), law -> fit.amount(law.level(reduced)), Double.POSITIVE_INFINITY);
    }

    /**
     * {@return the probability that a block's maximum exceeds an amount} At the largest so far, this is the chance of
     * a new record in the next block.
     *
     * @param amount the amount
     */
    public Estimate exceedance(double amount) {
        double level = fit.scaled(amount);
        return estimate(fit.law().exceedance(amount), law -> law.exceedance(level), 1);
    }

    private Estimate estimate(double value, ToDoubleFunction<Law> figure, double ceiling) {
        return new Estimate(
                value, Math.min(value, extreme(-1, figure)), openAbove ? ceiling : Math.max(value, extreme(1, figure)));
    }

    /** Walks out to the cut-off. With few maxima the likelihood can turn up again first, and leave the region open. */
    private double edge(double step) {
        GumbelSlice inside = fit.best();
        while (GevFit.isAdmissible(inside.bend() + step)) {
            GumbelSlice next = fit.slice(inside.bend() + step);
            if (next.leastCost() > mostCost) {
                return root(bend -> fit.slice(bend).leastCost() - mostCost, inside.bend(), next.bend());
            }
            if (step > 0 && next.leastCost() < inside.leastCost()) {
                break;
            }
            inside = next;
        }
        return inside.bend();
    }

    private Section section(double angle) {
        GumbelSlice slice = fit.slice(between(lowestBend, highestBend, angle));
        return new Section(slice, lastRate(slice, -1), lastRate(slice, 1));
    }

    private double lastRate(GumbelSlice slice, int side) {
        double room = mostCost - slice.leastCost();
        if (room < 1e-6) {
            return slice.bestRate();
        }
        // The root of the extra cost is nearly linear in the rate, so the solver needs few steps.
        UnivariateFunction overshoot = rate -> rate == slice.bestRate()
                ? -1
                : Math.sqrt(Math.max(0, slice.cost(rate, slice.bestHeight(rate)) - slice.leastCost()) / room) - 1;
        double rate = slice.bestRate();
        for (double step = Math.sqrt(2 * room / fit.blocks()); ; step *= 2) {
            double next = Math.max(slice.lowestRate(), rate * Math.exp(side * step));
            if (overshoot.value(next) > 0) {
                return root(overshoot, slice.bestRate(), next);
            }
            if (side < 0 && next == slice.lowestRate()) {
                return next;
            }
            rate = next;
        }
    }

    /** The least (side −1) or greatest (side 1) value of a figure that does not fall as the height rises. */
    private double extreme(int side, ToDoubleFunction<Law> figure) {
        int best = 0;
        double most = Double.NEGATIVE_INFINITY;
        for (int i = 0; i <= SECTIONS; i++) {
            double value = signedExtreme(sections.get(i), side, figure);
            if (value > most) {
                most = value;
                best = i;
            }
        }
        double refined =
                maximum(angle -> signedExtreme(section(angle), side, figure), angle(best - 1), angle(best + 1));
        return side * Math.max(most, refined);
    }

    private double signedExtreme(Section section, int side, ToDoubleFunction<Law> figure) {
        GumbelSlice slice = section.slice();
        DoubleUnaryOperator onSurface = angle -> {
            double rate = between(section.lowestRate(), section.highestRate(), angle);
            double height = slice.bestHeight(rate);
            double shift = heightShift((mostCost - slice.cost(rate, height)) / fit.blocks(), side);
            return side * figure.applyAsDouble(new Law(slice.bend(), rate, height + shift));
        };
        return section.lowestRate() == section.highestRate()
                ? onSurface.applyAsDouble(0)
                : maximum(onSurface, -0.1, Math.PI + 0.1);
    }

    /** Solves e^d − 1 − d = room, the cost per block of moving the height by d. */
    private static double heightShift(double room, int side) {
        if (room < 1e-12) {
            return 0;
        }
        double shift = side * Math.sqrt(2 * room) - room / 3;
        for (int i = 0; i < 3; i++) {
            double slope = Math.exp(shift) - 1;
            shift -= (slope - shift - room) / slope;
        }
        return shift;
    }

    private static double angle(int section) {
        return Math.PI * section / SECTIONS;
    }

    /** The region is round, so figures are smooth in this angle even at its ends. */
    private static double between(double low, double high, double angle) {
        return low + (high - low) * (1 - Math.cos(angle)) / 2;
    }

    private static double root(UnivariateFunction function, double one, double other) {
        return new BrentSolver(1e-6, 1e-7, 1e-7).solve(200, function, Math.min(one, other), Math.max(one, other));
    }

    private static double maximum(DoubleUnaryOperator function, double from, double to) {
        return new BrentOptimizer(1e-9, ANGLE_TOLERANCE)
                .optimize(
                        new MaxEval(200),
                        new UnivariateObjectiveFunction(function::applyAsDouble),
                        GoalType.MAXIMIZE,
                        new SearchInterval(from, to))
                .getValue();
    }
}
