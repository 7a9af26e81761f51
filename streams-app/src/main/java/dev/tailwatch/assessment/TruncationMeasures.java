package dev.tailwatch.assessment;

import java.util.function.BiConsumer;

final class TruncationMeasures implements MeasureGroup {
    TruncationMeasures(Study study) {}

    @Override
    public void offer(BiConsumer<String, Recipe> measures) {}
}
