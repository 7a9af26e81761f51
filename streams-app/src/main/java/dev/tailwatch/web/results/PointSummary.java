package dev.tailwatch.web.results;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import dev.tailwatch.report.Headline;
import dev.tailwatch.wire.codec.Json;
import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

/**
 * The little of a history point that is kept in memory.
 *
 * @param annualVar NaN when the point has none
 */
record PointSummary(Instant assessedAt, boolean catchingUp, double annualVar) {

    /** Skips the other measures unparsed: a start reads the whole history topic. */
    static PointSummary read(byte[] json) throws IOException {
        Instant assessedAt = Instant.EPOCH;
        boolean catchingUp = false;
        double annualVar = Double.NaN;
        try (JsonParser parser = Json.MAPPER.createParser(json)) {
            parser.nextToken();
            for (String field = parser.nextFieldName(); field != null; field = parser.nextFieldName()) {
                parser.nextToken();
                switch (field) {
                    case "assessed_at" -> assessedAt = Instant.parse(parser.getText());
                    case "catching_up" -> catchingUp = parser.getBooleanValue();
                    case "measures" -> annualVar = annualVar(parser);
                    default -> parser.skipChildren();
                }
            }
        }
        return new PointSummary(assessedAt, catchingUp, annualVar);
    }

    private static double annualVar(JsonParser measures) throws IOException {
        Map<String, Double> values = new HashMap<>();
        for (String name = measures.nextFieldName(); name != null; name = measures.nextFieldName()) {
            measures.nextToken();
            if (Headline.isAnnualVar(name)) {
                values.put(
                        name, measures.<JsonNode>readValueAsTree().path("value").asDouble(Double.NaN));
            } else {
                measures.skipChildren();
            }
        }
        return values.getOrDefault(Headline.annualVarAmong(values.keySet()), Double.NaN);
    }
}
