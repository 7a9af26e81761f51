package dev.tailwatch.assessment;

import java.util.function.BiConsumer;

final class TrendMeasures implements MeasureGroup {
    TrendMeasures(Study study) {}

    @Override
    public void offer(BiConsumer<String, Recipe> measures) {}
}
