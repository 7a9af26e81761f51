package dev.tailwatch.wire.disk;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import dev.tailwatch.wire.kafka.ClusterException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.rocksdb.NativeLibraryLoader;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one folder, in {@code java.io.tmpdir}, that holds all of a process's temporary files. The process keeps a lock in
 * it, which ends however the process does. So the next one to start can tell which folders are abandoned, and removes them.
 */
public final class Scratch {
    private static final Logger LOG = LoggerFactory.getLogger(Scratch.class);
    private static final String PREFIX = "tailwatch-scratch-";
    private static final String LOCK = "lock";
    private static final Path PARENT = Path.of(System.getProperty("java.io.tmpdir"));

    private static @Nullable Scratch own;

    private final Path folder;
    private final FileChannel lock;

    private Scratch(Path folder) throws IOException {
        this.folder = folder;
        // It gets its name only once it is held, so that no other process takes a new folder for abandoned.
        Path unnamed = folder.resolve("locking");
        lock = FileChannel.open(unnamed, CREATE_NEW, WRITE);
        var unused = lock.lock();
        Files.move(unnamed, folder.resolve(LOCK));
    }

    /** The first call makes it, and removes those of processes that have died. */
    public static synchronized Path folder() throws IOException {
        if (own == null) {
            own = new Scratch(Files.createTempDirectory(PARENT, PREFIX));
            Runtime.getRuntime().addShutdownHook(new Thread(Scratch::removeOwn));
            own.removeAbandoned();
        } else if (!Files.exists(own.folder.resolve(LOCK))) {
            // Systems clear old files out of their temporary folder, even under a process that runs for months.
            own.lock.close();
            own = new Scratch(Files.createTempDirectory(PARENT, PREFIX));
        }
        return own.folder;
    }

    /** Has the native libraries unpacked here too. Call before any is loaded. */
    public static void holdLibraries() {
        try {
            String folder = folder().toString();
            System.setProperty("java.io.tmpdir", folder);
            // Later versions of Java keep the property's first value, and this library is by far the largest.
            if (System.getenv("ROCKSDB_SHAREDLIB_DIR") == null) {
                NativeLibraryLoader.getInstance().loadLibrary(folder);
            }
        } catch (IOException | UnsatisfiedLinkError e) {
            throw new IllegalStateException(advice("Cannot use the temporary folder", e), e);
        }
    }

    /** A failure to write here, with its remedy. */
    public static String advice(String what, Throwable cause) {
        return "%s %s (%s). Make room there, or name another folder with TAILWATCH_OPTS=-Djava.io.tmpdir=FOLDER."
                .formatted(what, PARENT, ClusterException.rootMessage(cause));
    }

    private static synchronized void removeOwn() {
        try {
            remove(requireNonNull(own).folder);
        } catch (IOException | UncheckedIOException e) {
            LOG.debug("The temporary files are left for the next start to remove", e);
        }
    }

    private void removeAbandoned() {
        try (DirectoryStream<Path> all = Files.newDirectoryStream(PARENT, PREFIX + "*")) {
            for (Path other : all) {
                // Opening and closing our own lock would release it.
                if (!other.equals(folder)) {
                    removeIfAbandoned(other);
                }
            }
        } catch (IOException | DirectoryIteratorException e) {
            LOG.debug("Could not look for abandoned temporary files", e);
        }
    }

    private void removeIfAbandoned(Path other) {
        try {
            if (Files.isDirectory(other, NOFOLLOW_LINKS)
                    && Files.getOwner(other, NOFOLLOW_LINKS).equals(Files.getOwner(folder))) {
                try (FileChannel theirs = FileChannel.open(other.resolve(LOCK), WRITE, NOFOLLOW_LINKS)) {
                    if (theirs.tryLock() != null) {
                        remove(other);
                    }
                }
            }
        } catch (IOException | UncheckedIOException e) {
            LOG.debug("{} is being made or removed by another process", other, e);
        }
    }

    /** The lock goes last, so that a removal that is cut short is taken up again. */
    private static void remove(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.filter(file -> !file.endsWith(LOCK)).toList()) {
                Utils.delete(file.toFile());
            }
        }
        Utils.delete(folder.toFile());
    }
}
