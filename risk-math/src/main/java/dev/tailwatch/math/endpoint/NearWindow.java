package dev.tailwatch.math.endpoint;

/**
 * The amounts in (X(m) − b, X(m) − a], just under the m-th largest claim.
 *
 * @param near a, the distance from that claim to the top of the window
 * @param far b, the distance to its bottom
 * @param rank m, 1 for the largest claim
 */
public record NearWindow(double near, double far, int rank) {

    /**
     * Checks the window.
     *
     * @param near at least 0
     * @param far above {@code near}
     * @param rank at least 1
     */
    public NearWindow {
        if (!(near >= 0 && far > near && rank >= 1)) {
            throw new IllegalArgumentException(
                    "A window needs 0 <= a < b and m >= 1, not a = " + near + ", b = " + far + ", m = " + rank);
        }
    }

    NearWindow stretched(double factor) {
        return new NearWindow(near * factor, far * factor, rank);
    }
}
