package dev.tailwatch.monitor;

import dev.tailwatch.claim.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.UUID;

/** The folder that one monitor owns: its lock, its name in the group, its state and the embedded broker's logs. */
final class DataDirectory implements AutoCloseable {
    private static final String FORMAT = "1";

    private final Path root;
    private final FileChannel lock;
    private final String instanceId;

    DataDirectory(Path root) {
        this.root = root.toAbsolutePath();
        try {
            Files.createDirectories(root);
            lock = FileChannel.open(root.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (!tryLock(lock)) {
                throw refusal("Another monitor is using " + root + ". Stop it, or choose another --data-dir.");
            }
            String format = readOrWrite("format", FORMAT);
            if (!format.equals(FORMAT)) {
                throw refusal("%s has format %s and this release reads format %s. Run the newer release that wrote it."
                        .formatted(root, Text.quoted(format), FORMAT));
            }
            instanceId = readOrWrite("instance", UUID.randomUUID().toString());
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot write to " + root + " (" + e + "). Choose another --data-dir.", e);
        }
    }

    private static boolean tryLock(FileChannel channel) throws IOException {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException heldInThisProcess) {
            return false;
        }
    }

    private IllegalStateException refusal(String message) {
        close();
        return new IllegalStateException(message);
    }

    private String readOrWrite(String name, String initial) throws IOException {
        Path file = root.resolve(name);
        if (!Files.exists(file) || Files.size(file) == 0) {
            Files.writeString(file, initial + "\n");
        }
        return Files.readString(file).strip();
    }

    String instanceId() {
        return instanceId;
    }

    Path broker() {
        return root.resolve("kafka");
    }

    /** State is kept by cluster, so that stores filled from one are never taken for another's. */
    Path state(String clusterId) {
        return root.resolve("state").resolve(clusterId.replaceAll("[^\\w-]", "_"));
    }

    @Override
    public void close() {
        try {
            lock.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
