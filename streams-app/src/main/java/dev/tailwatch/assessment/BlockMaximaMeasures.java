package dev.tailwatch.assessment;

import java.util.function.BiConsumer;

final class BlockMaximaMeasures implements MeasureGroup {
    BlockMaximaMeasures(Study study) {}

    @Override
    public void offer(BiConsumer<String, Recipe> measures) {}
}
