package dev.tailwatch.benchmarks.speed;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A JVM of its own on this class path, with a 512 MB heap, so that nothing measured shares a heap or a warm JIT. */
final class Child implements AutoCloseable {
    private static final List<String> AS_THE_LAUNCHER = List.of(
            "-XX:Tier4InvocationThreshold=50000",
            "-XX:Tier4MinInvocationThreshold=6000",
            "-XX:Tier4CompileThreshold=150000",
            "-XX:Tier4BackEdgeThreshold=200000",
            "-XX:InlineSmallCode=1000",
            "-XX:MaxInlineLevel=9");

    private final Process process;

    Child(Path scratch, Class<?> main, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(java(), "-Xmx512m", "-Djava.io.tmpdir=" + scratch));
        command.addAll(AS_THE_LAUNCHER);
        // For a profile: -Dchild=-XX:StartFlightRecording=filename=A_FOLDER
        Stream.of(System.getProperty("child", "").split(" ", -1))
                .filter(flag -> !flag.isEmpty())
                .forEach(command::add);
        // To measure a release in place of this build: -Drelease=A_FOLDER/tailwatch.jar
        String release = System.getProperty("release");
        String classes = (release == null ? "" : release + File.pathSeparator) + System.getProperty("java.class.path");
        command.addAll(List.of("-cp", classes, main.getName()));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT);
        // As the launcher does.
        builder.environment().put("MALLOC_ARENA_MAX", "2");
        process = builder.start();
    }

    static String java() {
        return Path.of(System.getProperty("java.home"), "bin", "java").toString();
    }

    void checkAlive() {
        if (!process.isAlive()) {
            throw new IllegalStateException("A measured process ended with exit code " + process.exitValue());
        }
    }

    double cpuSeconds() {
        return process.info().totalCpuDuration().orElseThrow().toMillis() / 1000.0;
    }

    /** Linux only. */
    long residentMegabytes() throws IOException {
        try (Stream<String> status = Files.lines(Path.of("/proc", Long.toString(process.pid()), "status"))) {
            return status.filter(line -> line.startsWith("VmRSS"))
                    .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024)
                    .sum();
        }
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().completeOnTimeout(process, 30, TimeUnit.SECONDS).join();
        process.destroyForcibly();
    }
}
