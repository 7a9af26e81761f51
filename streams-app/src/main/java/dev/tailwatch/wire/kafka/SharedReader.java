package dev.tailwatch.wire.kafka;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Reads each of the monitor's own topics once, for all the parts of a process that subscribe to it. */
public final class SharedReader implements AutoCloseable {
    /** Each set has a thread, so that the settings wait for no results, and the latest results for no long log. */
    private static final List<Set<Topic>> READ_TOGETHER = List.of(
            Set.of(Topic.SETTINGS, Topic.EXPERIENCE),
            Set.of(Topic.ASSESSMENTS, Topic.STATUS),
            Set.of(Topic.DIAGNOSTICS, Topic.HISTORY, Topic.ALERTS, Topic.REJECTS));

    private record Subscriber(Set<Topic> topics, BiConsumer<Topic, ConsumerRecord<byte[], byte[]>> reader) {}

    private final Cluster cluster;
    private final Consumer<Throwable> onFailure;
    private final List<Subscriber> subscribers = new CopyOnWriteArrayList<>();
    private final Map<Topic, TopicFollower> followers = new ConcurrentHashMap<>();
    private volatile @Nullable Throwable failure;

    /** {@code onFailure} hears why reading has stopped for good. */
    public SharedReader(Cluster cluster, Consumer<Throwable> onFailure) {
        this.cluster = cluster;
        this.onFailure = onFailure;
    }

    /**
     * Subscribe before {@link #start} to get every record, or after it to get only those not yet read. Subscribers
     * take a record in the order they came, and one that throws loses only its own sight of that record.
     */
    public void subscribe(Set<Topic> topics, BiConsumer<Topic, ConsumerRecord<byte[], byte[]>> reader) {
        subscribers.add(new Subscriber(topics, reader));
    }

    public void start() {
        for (Set<Topic> topics : READ_TOGETHER) {
            TopicFollower follower = new TopicFollower(cluster, topics, this::share, this::fail);
            topics.forEach(topic -> followers.put(topic, follower));
        }
    }

    private void share(Topic topic, ConsumerRecord<byte[], byte[]> record) {
        for (Subscriber subscriber : subscribers) {
            if (subscriber.topics.contains(topic)) {
                TopicFollower.hand(topic, record, subscriber.reader);
            }
        }
    }

    private void fail(Throwable cause) {
        failure = cause;
        onFailure.accept(cause);
    }

    /** Completes once every record that these topics held at the start has been read. */
    public CompletableFuture<Void> caughtUp(Topic... topics) {
        return CompletableFuture.allOf(
                Stream.of(topics).map(topic -> follower(topic).caughtUp()).toArray(CompletableFuture<?>[]::new));
    }

    /** Whether the subscribers have had every committed record before this offset. */
    boolean hasRead(Topic topic, int partition, long before) {
        return follower(topic).hasRead(new TopicPartition(cluster.name(topic), partition), before);
    }

    /** Empty until reading has begun. */
    List<TopicPartition> partitions(Topic topic) {
        return follower(topic).assigned().stream()
                .filter(partition -> partition.topic().equals(cluster.name(topic)))
                .toList();
    }

    private TopicFollower follower(Topic topic) {
        return requireNonNull(followers.get(topic), () -> topic + " is not being read");
    }

    /** Why a topic is no longer read, if one is not. */
    public @Nullable Throwable failure() {
        return failure;
    }

    @Override
    public void close() {
        followers.values().stream().distinct().forEach(TopicFollower::close);
    }
}
