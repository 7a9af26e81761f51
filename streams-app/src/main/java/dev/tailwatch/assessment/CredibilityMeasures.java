package dev.tailwatch.assessment;

import java.util.function.BiConsumer;

final class CredibilityMeasures implements MeasureGroup {
    CredibilityMeasures(Study study) {}

    @Override
    public void offer(BiConsumer<String, Recipe> measures) {}
}
