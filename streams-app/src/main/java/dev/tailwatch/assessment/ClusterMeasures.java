package dev.tailwatch.assessment;

import java.util.function.BiConsumer;

final class ClusterMeasures implements MeasureGroup {
    ClusterMeasures(Study study) {}

    @Override
    public void offer(BiConsumer<String, Recipe> measures) {}
}
