package dev.tailwatch.math;

import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/** The peers' standard errors, from the curvature of a log-likelihood. The library itself gives intervals instead. */
public final class StandardErrors {

    private static final double STEP = 3e-5;

    private StandardErrors() {}

    public static double[] at(ToDoubleFunction<double[]> logLikelihood, double... peak) {
        RealMatrix information = MatrixUtils.createRealMatrix(peak.length, peak.length);
        for (int i = 0; i < peak.length; i++) {
            for (int j = 0; j < peak.length; j++) {
                for (int corner = 0; corner < 4; corner++) {
                    int one = corner < 2 ? 1 : -1;
                    int other = corner % 2 == 0 ? 1 : -1;
                    double[] point = peak.clone();
                    point[i] += one * STEP * peak[i];
                    point[j] += other * STEP * peak[j];
                    information.addToEntry(i, j, -one * other * logLikelihood.applyAsDouble(point) / (4 * STEP * STEP));
                }
            }
        }
        RealMatrix relative = MatrixUtils.inverse(information);
        return IntStream.range(0, peak.length)
                .mapToDouble(i -> Math.abs(peak[i]) * Math.sqrt(relative.getEntry(i, i)))
                .toArray();
    }
}
