package dev.tailwatch.alerting;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Each portfolio's stored {@link AlertCycle}. Rules remember the claims that they have told of, and one that forgot would
 * miss a notice or repeat it. So a value too large for one record of the changelog is kept in parts, not cut.
 */
record CycleStore(KeyValueStore<String, byte[]> store) {
    private static final int PART_BYTES = 500_000;

    /** No claim's portfolio has it in its name. */
    private static final char BEFORE_NUMBER = '\0';

    List<String> portfolios() {
        List<String> names = new ArrayList<>();
        try (KeyValueIterator<String, byte[]> all = store.all()) {
            all.forEachRemaining(entry -> names.add(entry.key));
        }
        names.removeIf(key -> key.indexOf(BEFORE_NUMBER) >= 0);
        return names;
    }

    byte @Nullable [] get(String portfolio) {
        byte[] first = store.get(portfolio);
        if (first == null || first.length != PART_BYTES) {
            return first;
        }
        ByteArrayOutputStream whole = new ByteArrayOutputStream();
        byte[] part = first;
        for (int next = 1; part != null; next++) {
            whole.writeBytes(part);
            part = store.get(key(portfolio, next));
        }
        return whole.toByteArray();
    }

    void put(String portfolio, byte[] value) {
        int parts = 0;
        for (int from = 0; from < value.length; from += PART_BYTES) {
            store.put(
                    key(portfolio, parts++),
                    Arrays.copyOfRange(value, from, Math.min(value.length, from + PART_BYTES)));
        }
        deleteFrom(portfolio, parts);
    }

    void delete(String portfolio) {
        deleteFrom(portfolio, 0);
    }

    private void deleteFrom(String portfolio, int first) {
        for (int part = first; store.get(key(portfolio, part)) != null; part++) {
            store.delete(key(portfolio, part));
        }
    }

    private static String key(String portfolio, int part) {
        return part == 0 ? portfolio : portfolio + BEFORE_NUMBER + part;
    }
}
