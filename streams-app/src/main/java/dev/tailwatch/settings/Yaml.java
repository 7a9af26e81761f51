package dev.tailwatch.settings;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/** Reads YAML, and so JSON, into {@link Setting}s that remember their line. */
final class Yaml {
    private static final int MAX_DEPTH = 16;
    private static final int MAX_VALUES = 500_000;
    private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");

    private final String origin;
    private final boolean severalLines;
    private int values;

    private Yaml(String origin, String text) {
        this.origin = origin;
        this.severalLines = text.contains("\n");
    }

    static Setting read(String origin, String path, String text) {
        Yaml reader = new Yaml(origin, text);
        try {
            // JSON may be indented with tabs, which YAML forbids.
            String spaced = text.stripLeading().startsWith("{") ? text.replace('\t', ' ') : text;
            return new Compose(LoadSettings.builder().build())
                    .composeString(spaced)
                    .map(root -> reader.convert(root, root, path, 0))
                    .orElse(Setting.absent(origin, path));
        } catch (MarkedYamlEngineException e) {
            String place =
                    e.getProblemMark().map(mark -> reader.place(mark.getLine())).orElse(origin);
            throw new SettingsException(place + ": not valid YAML (" + e.getProblem()
                    + "). Check the brackets and quotes, and indent with spaces.");
        } catch (YamlEngineException e) {
            throw new SettingsException(origin + ": not valid YAML (" + e.getMessage() + ").");
        } catch (StackOverflowError e) {
            throw reader.tooLarge();
        }
    }

    private Setting convert(Node node, Node writtenAt, String path, int depth) {
        // Aliases can make a short text deep or vast.
        if (depth > MAX_DEPTH || ++values > MAX_VALUES) {
            throw tooLarge();
        }
        String place =
                writtenAt.getStartMark().map(mark -> place(mark.getLine())).orElse(origin);
        if (node instanceof SequenceNode list) {
            List<Setting> items = new ArrayList<>();
            for (Node item : list.getValue()) {
                items.add(convert(item, item, path + "[" + items.size() + "]", depth + 1));
            }
            return new Setting(place, path, null, items, null);
        }
        if (node instanceof MappingNode group) {
            Map<String, Setting> entries = new LinkedHashMap<>();
            for (NodeTuple pair : group.getValue()) {
                if (!(pair.getKeyNode() instanceof ScalarNode key)) {
                    throw new SettingsException(place + ": a key must be plain text.");
                }
                Setting value = convert(pair.getValueNode(), key, Setting.childPath(path, key.getValue()), depth + 1);
                if (entries.put(key.getValue(), value) != null) {
                    throw value.error("is given twice. Keep one.");
                }
            }
            return new Setting(place, path, null, null, entries);
        }
        return node instanceof ScalarNode scalar && !(scalar.isPlain() && NULLS.contains(scalar.getValue()))
                ? new Setting(place, path, scalar.getValue(), null, null)
                : Setting.absent(place, path);
    }

    private String place(int lineFromZero) {
        return severalLines ? origin + ", line " + (lineFromZero + 1) : origin;
    }

    private SettingsException tooLarge() {
        return new SettingsException(
                "%s: settings may nest %d deep and hold %d values.".formatted(origin, MAX_DEPTH, MAX_VALUES));
    }
}
