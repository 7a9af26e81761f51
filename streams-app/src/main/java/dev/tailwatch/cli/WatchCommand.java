package dev.tailwatch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.wire.kafka.Cluster;
import dev.tailwatch.wire.kafka.ClusterException;
import dev.tailwatch.wire.kafka.Topic;
import dev.tailwatch.wire.kafka.TopicFollower;
import java.io.PrintWriter;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code tailwatch watch}. */
@Command(
        name = "watch",
        description =
                "Prints a running monitor's assessments, alerts or rejects as JSON lines, from the first, and follows them until Ctrl-C. Doubts are also told in words, on standard error.")
final class WatchCommand implements Callable<Integer> {
    enum Watched {
        ASSESSMENTS,
        ALERTS,
        REJECTS
    }

    @Parameters(paramLabel = "TOPIC", description = "assessments, alerts or rejects.")
    private Watched watched = Watched.ALERTS;

    @Option(names = "--once", description = "Stops at the end of what the topic holds now.")
    private boolean once;

    @Mixin
    private BrokerOptions broker = new BrokerOptions();

    @Mixin
    private SettingsOptions settings = new SettingsOptions();

    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Override
    public Integer call() {
        Topic topic = Topic.valueOf(watched.name());
        Cluster cluster = broker.cluster(settings.load());
        cluster.createMissing(topic);
        PrintWriter out = spec.commandLine().getOut();
        NewDoubts doubts = new NewDoubts();
        CompletableFuture<Void> ended = new CompletableFuture<>();
        BiConsumer<Topic, ConsumerRecord<byte[], byte[]>> print = (from, record) -> {
            if (record.value() != null) {
                out.println(new String(cluster.codec().json(topic, record.value()), UTF_8));
                if (watched == Watched.ASSESSMENTS) {
                    doubts.of(cluster.codec().read(topic, record.value(), Assessment.class))
                            .forEach(spec.commandLine().getErr()::println);
                }
            }
            // The reader has gone, as `head` does.
            if (out.checkError()) {
                ended.complete(null);
            }
        };
        try (TopicFollower follower = new TopicFollower(cluster, Set.of(topic), print, ended::completeExceptionally)) {
            (once ? follower.caughtUp() : ended).join();
        } catch (CompletionException e) {
            throw new ClusterException(
                    "Cannot read " + cluster.name(topic) + ": " + ClusterException.rootMessage(e), e);
        }
        return 0;
    }
}
