package dev.tailwatch.assessment;

import java.util.function.BiConsumer;

final class DependenceMeasures implements MeasureGroup {
    DependenceMeasures(Study study) {}

    @Override
    public void offer(BiConsumer<String, Recipe> measures) {}
}
