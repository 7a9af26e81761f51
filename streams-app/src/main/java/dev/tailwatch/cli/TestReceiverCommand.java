package dev.tailwatch.cli;

import dev.tailwatch.delivery.TestMessage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "test-receiver", description = "Sends a trial alert to one receiver of the settings file.")
final class TestReceiverCommand implements Runnable {
    @Parameters(paramLabel = "NAME", description = "The receiver's name.")
    private String name = "";

    @Mixin
    private SettingsOptions settings = new SettingsOptions();

    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Override
    public void run() {
        TestMessage.send(settings.load(), name).ifPresent(problem -> {
            throw new IllegalStateException(name + " did not take the trial alert. " + problem);
        });
        spec.commandLine().getOut().println(name + " took the trial alert.");
    }
}
