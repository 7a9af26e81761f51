package dev.tailwatch.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;

/** One case of the peers' results, read in place with the real data it was computed from. */
public record Reference(JsonNode json) {

    /** A test for each case of a file whose id starts with the prefix. */
    public static Stream<DynamicTest> cases(String file, String idPrefix, Consumer<Reference> check) {
        List<DynamicTest> tests = new ArrayList<>();
        try {
            for (JsonNode node : new ObjectMapper()
                    .readTree(shared("reference/" + file).toFile())
                    .get("cases")) {
                String id = node.get("id").asText();
                if (id.startsWith(idPrefix)) {
                    tests.add(DynamicTest.dynamicTest(id, () -> check.accept(new Reference(node))));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        assertThat(tests).as("cases %s* in %s", idPrefix, file).isNotEmpty();
        return tests.stream();
    }

    /** The cells of one column of a clean data file. */
    public static List<String> texts(String file, String column) {
        try {
            List<String> lines = Files.readAllLines(shared("data/" + file));
            int index = List.of(lines.get(0).split(",", -1)).indexOf(column);
            return lines.stream()
                    .skip(1)
                    .map(line -> line.split(",", -1)[index])
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static double[] numbers(String file, String column) {
        return texts(file, column).stream().mapToDouble(Double::parseDouble).toArray();
    }

    private static Path shared(String name) {
        Path path = Path.of(System.getProperty("tailwatch.shared", "../../shared"), name);
        if (System.getenv("CI") != null) {
            assertThat(path).as("CI may not skip the tests on real data").exists();
        }
        assumeTrue(Files.exists(path), () -> "No real data at " + path);
        return path;
    }

    /** The case's data column, before any transform. */
    public double[] data() {
        return numbers(json.at("/data/file").asText(), json.at("/data/column").asText());
    }

    public double parameter(String name) {
        return json.get("parameters").required(name).asDouble();
    }

    public double[] parameters(String name) {
        return list(json.get("parameters").required(name));
    }

    /** Holds one number, or a list, to the case's own tolerance. */
    public void expect(String name, double... actual) {
        double[] expected = list(json.get("expected").required(name));
        JsonNode tolerance = json.get("tolerance").required(name);
        assertThat(actual).as(name).hasSameSizeAs(expected);
        for (int i = 0; i < expected.length; i++) {
            double allowed = tolerance.has("abs")
                    ? tolerance.get("abs").asDouble()
                    : tolerance.get("rel").asDouble() * Math.abs(expected[i]);
            assertThat(actual[i]).as("%s[%d]", name, i).isCloseTo(expected[i], within(allowed));
        }
    }

    private static double[] list(JsonNode node) {
        return node.isArray()
                ? node.valueStream().mapToDouble(JsonNode::asDouble).toArray()
                : new double[] {node.asDouble()};
    }
}
