package dev.tailwatch.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Another program, with its two output streams kept apart. Closing it kills it. */
final class Program implements AutoCloseable {
    static final Path CHECKOUT = Path.of(System.getProperty("tailwatch.root"));

    final Process process;
    private final Path out;
    private final Path err;

    Program(Path folder, Map<String, String> environment, Object... command) throws IOException {
        out = Files.createTempFile(folder, "out", ".txt");
        err = Files.createTempFile(folder, "err", ".txt");
        ProcessBuilder builder = new ProcessBuilder(
                        Stream.of(command).map(String::valueOf).toList())
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().keySet().removeIf(name -> name.matches("TAILWATCH_.*|.*JAVA.*_OPTIONS"));
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().putAll(environment);
        process = builder.start();
    }

    /** Runs a command that must succeed, and returns its standard output. */
    static String run(Path folder, Object... command) throws IOException, InterruptedException {
        try (Program program = new Program(folder, Map.of(), command)) {
            return program.succeed();
        }
    }

    int exit() throws InterruptedException {
        assertThat(process.waitFor(2, TimeUnit.MINUTES)).as("the program ended").isTrue();
        return process.exitValue();
    }

    String succeed() throws IOException, InterruptedException {
        assertThat(exit()).as("exit code after:%n%s%s", out(), err()).isZero();
        return out();
    }

    String out() throws IOException {
        return Files.readString(out);
    }

    String err() throws IOException {
        return Files.readString(err);
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
