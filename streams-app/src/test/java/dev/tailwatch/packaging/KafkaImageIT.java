package dev.tailwatch.packaging;

import dev.tailwatch.monitor.RestartScenario;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.testcontainers.junit.jupiter.Container;
import org.testcontainers.junit.jupiter.Testcontainers;
import org.testcontainers.kafka.KafkaContainer;

/** The embedded broker's scenario, on the official image of the Kafka release that Tailwatch is built with. */
@Testcontainers(disabledWithoutDocker = true)
class KafkaImageIT {
    @Container
    private final KafkaContainer kafka = new KafkaContainer("apache/kafka:4.4.0");

    @Test
    void theMonitorKeepsEverythingAcrossARestart(@TempDir Path folder) throws Exception {
        RestartScenario.run(kafka.getBootstrapServers(), folder);
    }
}
