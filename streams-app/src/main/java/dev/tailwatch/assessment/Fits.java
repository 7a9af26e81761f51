package dev.tailwatch.assessment;

import org.jspecify.annotations.Nullable;

/** The tail of a study's window and the models fitted to it, which all groups share. */
final class Fits {
    private final Study study;

    Fits(Study study) {
        this.study = study;
    }

    @Nullable
    Double threshold() {
        return study.settings().tail().threshold();
    }

    long exceedances() {
        Double threshold = threshold();
        return threshold == null
                ? 0
                : study.window().above(threshold, Integer.MAX_VALUE).size();
    }
}
