package dev.tailwatch.math.tail;

import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;

/**
 * The tail models whose deviance from the best fit is within a cut-off. The range of any quantity over them is its
 * profile-likelihood interval, which follows the skew of a far quantile as a symmetric
 * interval cannot.
 *
 * <p>With φ = γ/σ, σ = r·s(φ) and exceedance probability w, the deviance is the sum of three parts:
 *
 * <ul>
 *   <li>2(l<sub>max</sub> − l(φ)), from the curve described at {@link GpdFit};
 *   <li>2m(ln r + 1/r − 1), for m claims not capped;
 *   <li>2(k ln(ζ/w) + (n − k) ln((1 − ζ)/(1 − w))), since ζ is uncertain too.
 * </ul>
 *
 * <p>So the surface is like a globe: latitude sets φ, and longitude shares what is left between r and w. A quantity is
 * read on a grid of it, then once more where parabolas through the best point put the extreme. Instances are immutable;
 * keep one to read many quantities.
 */
public final class ProfileRegion {

    private static final int LATITUDES = 21;
    private static final int LONGITUDES = 16;

    private final TailFit fit;
    private final double cutOff;
    private final DoubleFunction<Ring> rings;
    private final boolean knownRate;
    private final List<Ring> gridRings = new ArrayList<>();
    private final List<TailModel> points;

    /** The best model at one φ, and the deviance left to spend on r and w. */
    record Ring(double shape, double scale, double spare) {}

    ProfileRegion(TailFit fit, double cutOff, DoubleFunction<Ring> rings) {
        this(fit, cutOff, rings, false);
    }

    private ProfileRegion(TailFit fit, double cutOff, DoubleFunction<Ring> rings, boolean knownRate) {
        this.fit = fit;
        this.cutOff = cutOff;
        this.rings = rings;
        this.knownRate = knownRate;
        List<TailModel> surface = new ArrayList<>();
        for (int latitude = 0; latitude < LATITUDES; latitude++) {
            Ring ring = ring(latitude);
            gridRings.add(ring);
            for (int longitude = 0; longitude < LONGITUDES; longitude++) {
                surface.add(point(ring, longitude));
            }
        }
        // Shortfall and endpoint turn infinite at a shape, so they must see the very largest.
        surface.add(highest(surface, TailModel::shape));
        surface.add(fit.model());
        points = List.copyOf(surface);
    }

    static double cutOff(Confidence confidence, double widening) {
        if (!(widening >= 1 && Double.isFinite(widening))) {
            throw new IllegalArgumentException("The widening must be finite and at least 1, not " + widening);
        }
        return confidence.deviance() * widening;
    }

    /** {@return the best fit} */
    public TailModel model() {
        return fit.model();
    }

    /** {@return a few hundred models spread over the surface of the region, and last the best fit} */
    public List<TailModel> points() {
        return points;
    }

    /** {@return the narrower region that takes ζ as known, as R's evd and extRemes do} */
    ProfileRegion withKnownExceedanceProbability() {
        return new ProfileRegion(fit, cutOff, rings, true);
    }

    /**
     * {@return a quantity at the best fit, with its interval}
     *
     * @param quantity such as {@code model -> model.quantile(0.005)}; it is called some 340 times and may be infinite
     */
    public Estimate estimate(ToDoubleFunction<TailModel> quantity) {
        double[] values = points.stream().mapToDouble(quantity).toArray();
        return new Estimate(
                values[values.length - 1],
                quantity.applyAsDouble(extreme(points, values, quantity, -1)),
                quantity.applyAsDouble(extreme(points, values, quantity, 1)));
    }

    /**
     * {@return the model at the lower end of a quantity's interval}
     *
     * @param quantity as for {@link #estimate}
     */
    public TailModel lowest(ToDoubleFunction<TailModel> quantity) {
        return highest(model -> -quantity.applyAsDouble(model));
    }

    /**
     * {@return the model at the upper end of a quantity's interval}
     *
     * @param quantity as for {@link #estimate}
     */
    public TailModel highest(ToDoubleFunction<TailModel> quantity) {
        return highest(points, quantity);
    }

    /**
     * {@return a model within the region, for a quantity that shares the cut-off with other uncertain inputs}
     *
     * <p>Each argument is the signed root of one part of the deviance, over the root of the cut-off: all zero is the best
     * fit, and squares that sum to 1 are the surface. A larger argument gives larger claims.
     *
     * @param phi the part spent on φ
     * @param scale the part spent on r
     * @param rate the part spent on w
     */
    public TailModel within(double phi, double scale, double rate) {
        Ring near = new Ring(model().shape(), model().scale(), cutOff);
        Ring far = near;
        double side = Math.signum(phi);
        for (int i = 0; i < LATITUDES && distance(far) < Math.abs(phi); i++) {
            Ring ring = gridRings.get(side > 0 ? i : LATITUDES - 1 - i);
            if (side * (ring.shape() - model().shape()) > 0) {
                near = far;
                far = ring;
            }
        }
        double gap = distance(far) - distance(near);
        double share = gap > 0 ? Math.min(1, (Math.abs(phi) - distance(near)) / gap) : 1;
        Ring between = new Ring(
                near.shape() + share * (far.shape() - near.shape()),
                near.scale() * Math.pow(far.scale() / near.scale(), share),
                cutOff * (scale * scale + rate * rate));
        return point(between, Math.atan2(rate, scale) * LONGITUDES / (2 * Math.PI));
    }

    private double distance(Ring ring) {
        return Math.sqrt(Math.max(0, 1 - ring.spare() / cutOff));
    }

    private TailModel highest(List<TailModel> models, ToDoubleFunction<TailModel> quantity) {
        return extreme(models, models.stream().mapToDouble(quantity).toArray(), quantity, 1);
    }

    private TailModel extreme(List<TailModel> models, double[] values, ToDoubleFunction<TailModel> quantity, int sign) {
        int best = indexOfExtreme(values, values.length, sign);
        int onGrid = indexOfExtreme(values, LATITUDES * LONGITUDES, sign);
        // At a pole all longitudes meet, so the neighbouring ring shows the way.
        int latitude = Math.max(1, Math.min(LATITUDES - 2, onGrid / LONGITUDES));
        int longitude = 0;
        for (int j = 1; j < LONGITUDES; j++) {
            longitude = sign * at(values, latitude, j) > sign * at(values, latitude, longitude) ? j : longitude;
        }
        double centre = at(values, latitude, longitude);
        double north = vertex(at(values, latitude - 1, longitude), centre, at(values, latitude + 1, longitude));
        double east = vertex(at(values, latitude, longitude - 1), centre, at(values, latitude, longitude + 1));
        TailModel refined = point(ring(latitude + north), longitude + east);
        return sign * quantity.applyAsDouble(refined) > sign * values[best] ? refined : models.get(best);
    }

    private static int indexOfExtreme(double[] values, int length, int sign) {
        int best = 0;
        for (int i = 1; i < length; i++) {
            best = sign * values[i] > sign * values[best] ? i : best;
        }
        return best;
    }

    private static double at(double[] values, int latitude, int longitude) {
        return values[latitude * LONGITUDES + Math.floorMod(longitude, LONGITUDES)];
    }

    /** Where the parabola through three equally spaced values turns, in steps from the middle one. */
    private static double vertex(double before, double middle, double after) {
        double offset = (before - after) / (2 * (before - 2 * middle + after));
        return Double.isFinite(offset) ? Math.max(-1, Math.min(1, offset)) : 0;
    }

    private Ring ring(double latitude) {
        return rings.apply(Math.PI * latitude / (LATITUDES - 1));
    }

    private TailModel point(Ring ring, double longitude) {
        Tail tail = fit.tail();
        // At a pole only rounding is left to spend, and its square root would be visible.
        double radius = ring.spare() < 1e-6 * cutOff ? 0 : Math.sqrt(ring.spare());
        double angle = 2 * Math.PI * longitude / LONGITUDES;
        double factor = Math.min(1e6, DevianceRoots.scaleFactor(radius * Math.cos(angle), tail.uncapped()));
        double probability = knownRate
                ? tail.exceedanceProbability()
                : DevianceRoots.probability(radius * Math.sin(angle), tail.size(), tail.exceedanceProbability());
        return new TailModel(tail.threshold(), probability, ring.shape() * factor, ring.scale() * factor);
    }
}
