package dev.tailwatch.assessment;

import java.util.function.BiConsumer;

final class NearExtremeMeasures implements MeasureGroup {
    NearExtremeMeasures(Study study) {}

    @Override
    public void offer(BiConsumer<String, Recipe> measures) {}
}
