package dev.tailwatch.wire.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** The sum of the latest tallies on the status topic. */
public final class Tallies {
    private final Cluster cluster;

    /** Bookmarks and marks of due refits are empty tallies, and may be thousands. They are not kept. */
    private final Map<String, Tally> byTask = new ConcurrentHashMap<>();

    public Tallies(Cluster cluster) {
        this.cluster = cluster;
    }

    public void take(Topic topic, ConsumerRecord<byte[], byte[]> record) {
        Tally tally = record.value() == null ? Tally.NONE : cluster.codec().read(topic, record.value(), Tally.class);
        byTask.compute(new String(record.key(), UTF_8), (task, before) -> tally.equals(Tally.NONE) ? null : tally);
    }

    public Tally total() {
        return byTask.values().stream().reduce(Tally.NONE, Tally::plus);
    }
}
