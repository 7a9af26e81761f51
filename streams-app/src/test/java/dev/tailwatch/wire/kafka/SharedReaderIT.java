package dev.tailwatch.wire.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.TestBroker;
import dev.tailwatch.settings.Settings;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

class SharedReaderIT {
    @Test
    void aSubscriberThatThrowsOrDawdlesOnALongTopicHoldsUpNoOther() throws Exception {
        Cluster cluster = new Cluster(TestBroker.bootstrapServers(), Settings.parse(TestBroker.ownTopics()));
        cluster.createMissing(Topic.values());
        try (KafkaProducer<byte[], byte[]> producer = cluster.producer()) {
            for (Topic topic : List.of(Topic.HISTORY, Topic.SETTINGS, Topic.SETTINGS)) {
                producer.send(new ProducerRecord<>(cluster.name(topic), new byte[1], new byte[1]))
                        .get();
            }
        }
        List<Long> seen = new CopyOnWriteArrayList<>();
        CompletableFuture<Void> release = new CompletableFuture<>();
        try (SharedReader reader = new SharedReader(cluster, failure -> {})) {
            reader.subscribe(Set.of(Topic.HISTORY), (topic, record) -> release.join());
            reader.subscribe(Set.of(Topic.SETTINGS), (topic, record) -> {
                throw new IllegalArgumentException("unreadable");
            });
            reader.subscribe(Set.of(Topic.SETTINGS), (topic, record) -> seen.add(record.offset()));
            reader.start();

            reader.caughtUp(Topic.SETTINGS, Topic.STATUS).get(1, TimeUnit.MINUTES);
            assertThat(seen).containsExactly(0L, 1L);
            assertThat(reader.caughtUp(Topic.HISTORY)).isNotDone();
            release.complete(null);
            reader.caughtUp(Topic.HISTORY).get(1, TimeUnit.MINUTES);
            assertThat(reader.failure()).isNull();
        }
    }
}
