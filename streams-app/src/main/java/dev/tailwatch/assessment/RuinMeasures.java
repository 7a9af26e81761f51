package dev.tailwatch.assessment;

import java.util.function.BiConsumer;

final class RuinMeasures implements MeasureGroup {
    RuinMeasures(Study study) {}

    @Override
    public void offer(BiConsumer<String, Recipe> measures) {}
}
