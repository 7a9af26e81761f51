package dev.tailwatch.cli;

import dev.tailwatch.monitor.Monitor;
import dev.tailwatch.wire.disk.Scratch;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code tailwatch serve}. */
@Command(
        name = "serve",
        description =
                "Runs the monitor, its API and its dashboard until Ctrl-C, on a broker of its own or on your cluster.")
final class ServeCommand implements Callable<Integer> {
    @Option(
            names = "--bootstrap-servers",
            paramLabel = "HOST:PORT",
            description = "An existing Kafka cluster. Without it, a broker runs in this process.")
    private @Nullable String bootstrapServers;

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            description = "Where state and the embedded broker's data are kept. Default: ${DEFAULT-VALUE}.")
    private Path dataDirectory = Path.of("tailwatch-data");

    @Mixin
    private PortOptions ports = new PortOptions();

    @Mixin
    private SettingsOptions settings = new SettingsOptions();

    @Mixin
    LogOptions log = new LogOptions();

    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Override
    public Integer call() {
        StopRequest stop = new StopRequest();
        Scratch.holdLibraries();
        try (Monitor monitor =
                new Monitor(settings.loadFor(dataDirectory), ports.monitor(bootstrapServers, dataDirectory))) {
            PortOptions.announce(monitor, spec.commandLine().getErr());
            stop.await(monitor);
        }
        return 0;
    }
}
