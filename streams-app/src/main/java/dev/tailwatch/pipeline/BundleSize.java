package dev.tailwatch.pipeline;

/** How many records the latest bundles held, so that a backlog of bundles can be told in records. */
final class BundleSize {
    private static final double WEIGHT_OF_LATEST = 0.1;

    private double mean = 1;

    synchronized void saw(int records) {
        mean += WEIGHT_OF_LATEST * (records - mean);
    }

    /** An estimate that is 0 only when there are no bundles. */
    synchronized long recordsIn(long bundles) {
        return Math.round(bundles * mean);
    }
}
