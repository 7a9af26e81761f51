package dev.tailwatch.assessment;

import java.util.function.BiConsumer;

final class AnnualMeasures implements MeasureGroup {
    AnnualMeasures(Study study) {}

    @Override
    public void offer(BiConsumer<String, Recipe> measures) {}
}
