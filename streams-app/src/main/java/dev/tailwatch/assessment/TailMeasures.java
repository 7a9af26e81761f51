package dev.tailwatch.assessment;

import java.util.function.BiConsumer;

final class TailMeasures implements MeasureGroup {
    TailMeasures(Study study) {}

    @Override
    public void offer(BiConsumer<String, Recipe> measures) {}
}
