package dev.tailwatch.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A real JVM on the tests' class path, that can be killed, paused and started again. */
public final class JavaProcess implements AutoCloseable {
    private final ProcessBuilder builder;
    private final Path log;
    private Process process;

    public JavaProcess(Path log, Map<String, String> environment, Class<?> main, String... arguments)
            throws IOException {
        this(log, environment, command("512m", log.getParent(), main, arguments));
    }

    JavaProcess(Path log, Map<String, String> environment, List<String> command) throws IOException {
        this.log = log;
        builder = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
        builder.environment().putAll(environment);
        start();
    }

    public static List<String> command(String heap, Path temporary, Class<?> main, String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx" + heap,
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                // As the jar's manifest does. Java 24 and later would else warn of RocksDB's library.
                "--enable-native-access=ALL-UNNAMED",
                // A killed JVM leaves its temporary files until the next start.
                "-Djava.io.tmpdir=" + temporary,
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        command.addAll(List.of(arguments));
        return command;
    }

    public void start() throws IOException {
        process = builder.start();
    }

    /** As {@code kill -9} does. */
    public void kill() {
        process.destroyForcibly().onExit().join();
    }

    /** Sends a signal, such as STOP, CONT or TERM. */
    public void signal(String name) throws IOException, InterruptedException {
        assertThat(new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                        .start()
                        .waitFor())
                .isZero();
    }

    public int awaitExit() throws InterruptedException {
        assertThat(process.waitFor(2, TimeUnit.MINUTES)).as("the process ended").isTrue();
        return process.exitValue();
    }

    public boolean isAlive() {
        return process.isAlive();
    }

    /** Everything it has printed, on either stream. */
    public String output() throws IOException {
        return Files.readString(log);
    }

    @Override
    public void close() {
        kill();
    }
}
