package dev.tailwatch.math;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The series that the peers' cases on maxima and trends were computed from. */
public final class YearlySeries {

    private YearlySeries() {}

    /** The case's data column after its transform. */
    public static double[] of(Reference reference) {
        String file = reference.json().at("/data/file").asText();
        String transform = reference.json().at("/data/transform").asText();
        double[] values = reference.data();
        if (transform.isEmpty()) {
            return values;
        }
        boolean monthly = transform.contains("month");
        List<String> dates = Reference.texts(file, monthly ? "occurred_at" : "year");
        TreeMap<String, Double> maxima = new TreeMap<>();
        for (int i = 0; i < values.length; i++) {
            maxima.merge(dates.get(i).substring(0, monthly ? 7 : 4), values[i], Math::max);
        }
        Map<String, Double> kept = transform.equals("Years 1949 to 1992.") ? maxima.subMap("1949", "1993") : maxima;
        return kept.values().stream().mapToDouble(Double::doubleValue).toArray();
    }
}
