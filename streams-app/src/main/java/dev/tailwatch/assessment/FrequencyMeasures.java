package dev.tailwatch.assessment;

import java.util.function.BiConsumer;

final class FrequencyMeasures implements MeasureGroup {
    FrequencyMeasures(Study study) {}

    @Override
    public void offer(BiConsumer<String, Recipe> measures) {}
}
