package dev.tailwatch.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.TestBroker;
import dev.tailwatch.monitor.MonitorClient;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.wire.kafka.Cluster;
import dev.tailwatch.wire.kafka.Topic;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;

class BacklogIT {
    @Test
    void onlyACommittedRecordThatNobodyTakesIsAStall() throws Exception {
        Cluster cluster = new Cluster(TestBroker.bootstrapServers(), Settings.parse(TestBroker.ownTopics()));
        cluster.createMissing(Topic.CLAIMS);
        String claims = cluster.name(Topic.CLAIMS);
        List<String> inner = Partitions.inputs(cluster).subList(1, 3);
        Map<String, Object> config =
                Map.of("bootstrap.servers", TestBroker.bootstrapServers(), "transactional.id", claims);
        try (Admin admin = cluster.admin();
                var producer = new KafkaProducer<>(config, new StringSerializer(), new StringSerializer());
                Backlog backlog = new Backlog(cluster, new BundleSize())) {
            admin.createTopics(inner.stream()
                            .map(name -> new NewTopic(name, 1, (short) 1))
                            .toList())
                    .all()
                    .get();
            producer.initTransactions();
            producer.beginTransaction();
            producer.send(new ProducerRecord<>(inner.get(0), "aborted")).get();
            producer.abortTransaction();
            producer.beginTransaction();
            producer.send(new ProducerRecord<>(inner.get(1), "processed, so that only its marker is left"))
                    .get();
            producer.send(new ProducerRecord<>(claims, 1, "", "waiting")).get();
            producer.commitTransaction();
            producer.beginTransaction();
            producer.send(new ProducerRecord<>(claims, 0, "", "not yet committed"))
                    .get();
            process(admin, cluster, new TopicPartition(inner.get(1), 0));

            assertThat(backlog.delays().stale()).contains("not yet seen");
            backlog.start();
            MonitorClient.eventually(() -> assertThat(backlog.delays().stalls()).isNotEmpty());
            assertThat(backlog.delays().stalls())
                    .extracting(stall -> stall.topic() + "/" + stall.partition())
                    .containsExactly(claims + "/1");

            process(admin, cluster, new TopicPartition(claims, 1));
            MonitorClient.eventually(() -> {
                assertThat(backlog.delays().stalls()).isEmpty();
                assertThat(backlog.lag()).isZero();
            });
            assertThat(backlog.delays().stale()).as("with a transaction open").contains("behind");

            producer.abortTransaction();
            MonitorClient.eventually(() -> assertThat(backlog.delays().stale()).isNull());
        }
    }

    private static void process(Admin admin, Cluster cluster, TopicPartition partition) throws Exception {
        admin.alterConsumerGroupOffsets(cluster.applicationId(), Map.of(partition, new OffsetAndMetadata(1)))
                .all()
                .get();
    }
}
