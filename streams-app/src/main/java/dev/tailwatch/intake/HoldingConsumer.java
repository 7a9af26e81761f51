package dev.tailwatch.intake;

import dev.tailwatch.settings.Settings;
import dev.tailwatch.wire.kafka.Topic;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * Gives Kafka Streams only those records of the claims topic that could be decoded without calling the schema registry.
 * At any other, it goes back to that record and fetches no more of the partition until the registry has answered. So
 * the record stays on its topic with its offset uncommitted, for whichever instance reads the partition next.
 */
final class HoldingConsumer extends KafkaConsumer<byte[], byte[]> {
    private final Settings settings;
    private final RegistryWait registry;
    private final String claims;
    private final Map<TopicPartition, PartitionDecoder> decoders = new HashMap<>();

    /** Kafka Streams pauses and resumes partitions for its own reasons, so ours are paused only within a poll. */
    private final Set<TopicPartition> pausedForPoll = new HashSet<>();

    HoldingConsumer(Map<String, Object> config, Settings settings, RegistryWait registry) {
        super(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        this.settings = settings;
        this.registry = registry;
        claims = Topic.claimsIn(settings);
    }

    @Override
    public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
        Set<TopicPartition> assigned = assignment();
        decoders.forEach((partition, decoder) -> {
            if (!assigned.contains(partition)) {
                decoder.stopWaiting();
            } else if (decoder.isWaiting() && !paused().contains(partition)) {
                pausedForPoll.add(partition);
            }
        });
        decoders.keySet().retainAll(assigned);
        super.pause(pausedForPoll);
        try {
            return decoded(super.poll(timeout));
        } finally {
            pausedForPoll.retainAll(assignment());
            resume(pausedForPoll);
            pausedForPoll.clear();
        }
    }

    /** Kafka Streams may pause a partition from a rebalance within a poll, and it must then stay paused. */
    @Override
    public void pause(Collection<TopicPartition> partitions) {
        super.pause(partitions);
        partitions.forEach(pausedForPoll::remove);
    }

    private ConsumerRecords<byte[], byte[]> decoded(ConsumerRecords<byte[], byte[]> fetched) {
        Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> passed = new LinkedHashMap<>();
        // Kafka Streams commits these once it has processed the records.
        Map<TopicPartition, OffsetAndMetadata> next = new HashMap<>(fetched.nextOffsets());
        for (TopicPartition partition : fetched.partitions()) {
            List<ConsumerRecord<byte[], byte[]>> records = fetched.records(partition);
            int ready = partition.topic().equals(claims)
                    ? decoders.computeIfAbsent(partition, any -> new PartitionDecoder(settings, registry))
                            .decode(records)
                    : records.size();
            if (ready > 0) {
                passed.put(partition, records.subList(0, ready));
            }
            if (ready < records.size()) {
                ConsumerRecord<byte[], byte[]> waiting = records.get(ready);
                seek(partition, waiting.offset());
                next.put(partition, new OffsetAndMetadata(waiting.offset(), waiting.leaderEpoch(), ""));
            }
        }
        return new ConsumerRecords<>(passed, next);
    }
}
