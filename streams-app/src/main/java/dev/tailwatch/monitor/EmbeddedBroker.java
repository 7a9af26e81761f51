package dev.tailwatch.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.wire.kafka.ClusterException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.internals.Exit;
import org.apache.kafka.metadata.storage.Formatter;
import org.slf4j.LoggerFactory;

/** A real single-node KRaft broker in this process, on loopback, that keeps its data in a directory. */
public final class EmbeddedBroker implements AutoCloseable {
    private static final String HOST = "127.0.0.1";
    private static final int NODE = 1;

    private final KafkaRaftServer server;
    private final int port;

    /** Starts the broker. Port 0 takes any free one. */
    public EmbeddedBroker(Path directory, int port) {
        this(directory, port, Uuid.randomUuid().toString(), new Properties());
    }

    /** A node whose own settings replace ours, as one of several or with other listeners. */
    public EmbeddedBroker(Path directory, int port, String clusterId, Properties overrides) {
        this.port = Ports.free(HOST, port, "--kafka-port");
        String logs = directory.toAbsolutePath().toString();
        if (logs.contains(",")) {
            throw new ClusterException(
                    "Kafka cannot keep data in " + logs + ". Choose a --data-dir with no comma.", null);
        }
        explainExits(directory);
        Properties settings = config(logs);
        settings.putAll(overrides);
        KafkaConfig config = KafkaConfig.fromProps(settings, false);
        boolean used = Files.exists(directory.resolve("meta.properties"));
        if (!used) {
            format(logs, config.nodeId(), clusterId);
        }
        server = new KafkaRaftServer(config, Time.SYSTEM);
        if (used && config.getList("controller.quorum.voters").size() == 1) {
            DeadBroker.fence(server, config.nodeId());
        }
        server.startup();
    }

    public String bootstrapServers() {
        return HOST + ":" + port;
    }

    /** A broker that cannot write ends the process, and tells only Kafka's log, which is off. */
    private static void explainExits(Path directory) {
        Exit.Procedure explainAndHalt = (code, message) -> halt(
                code,
                Disk.ifFull(directory)
                        .orElse("It may be unable to use " + directory.toAbsolutePath()
                                + ". --kafka-log-level error shows the cause."));
        Exit.setHaltProcedure(explainAndHalt);
        Exit.setExitProcedure(explainAndHalt);
    }

    /** Several of its threads may fail together, and only the first gets to speak. */
    private static synchronized void halt(int code, String cause) {
        LoggerFactory.getLogger(EmbeddedBroker.class).error("The embedded broker stopped. {}", cause);
        Runtime.getRuntime().halt(code);
    }

    private static void format(String logs, int node, String clusterId) {
        try {
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                    .setNodeId(node)
                    .setClusterId(clusterId)
                    .addDirectory(logs)
                    .setMetadataLogDirectory(logs)
                    .setControllerListenerName("CONTROLLER")
                    .run();
        } catch (Exception e) {
            throw new ClusterException(
                    "Cannot prepare " + logs + " (" + ClusterException.rootMessage(e) + "). Check --data-dir.", e);
        }
    }

    private Properties config(String logs) {
        String controller = HOST + ":" + Ports.free(HOST, 0, "--kafka-port");
        Properties config = new Properties();
        config.setProperty("process.roles", "broker,controller");
        config.setProperty("node.id", Integer.toString(NODE));
        config.setProperty("controller.quorum.voters", NODE + "@" + controller);
        config.setProperty("controller.listener.names", "CONTROLLER");
        config.setProperty("listeners", "PLAINTEXT://" + bootstrapServers() + ",CONTROLLER://" + controller);
        config.setProperty("log.dirs", logs);
        for (String single : List.of(
                "offsets.topic.replication.factor",
                "offsets.topic.num.partitions",
                "transaction.state.log.replication.factor",
                "transaction.state.log.min.isr",
                "transaction.state.log.num.partitions",
                "num.network.threads")) {
            config.setProperty(single, "1");
        }
        config.setProperty("num.io.threads", "2");
        config.setProperty("group.initial.rebalance.delay.ms", "0");
        // A transaction that follows another at once waits this long for the first to end, and an alert crosses three.
        config.setProperty("add.partitions.to.txn.retry.backoff.ms", "2");
        // After a kill, the new process may register only once the old one's session has run out.
        config.setProperty("broker.session.timeout.ms", "4000");
        config.setProperty("broker.heartbeat.interval.ms", "500");
        // A dead writer's open transaction blocks every reader until it is found.
        config.setProperty("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000");
        // Nothing expires by time, and an idle feed does not lose its place in the claims topic.
        config.setProperty("log.retention.ms", "-1");
        config.setProperty("offsets.retention.minutes", Integer.toString(Integer.MAX_VALUE));
        config.setProperty("log.message.timestamp.after.max.ms", Long.toString(Long.MAX_VALUE));
        config.setProperty("log.segment.bytes", Integer.toString(128 << 20));
        config.setProperty("log.cleaner.dedupe.buffer.size", Integer.toString(16 << 20));
        // The monitor creates its own topics, so a producer's typo is an error rather than a topic that nobody reads.
        config.setProperty("auto.create.topics.enable", "false");
        return config;
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }
}
