package dev.tailwatch.intake.file;

import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.InvalidClaimException;
import dev.tailwatch.intake.file.format.FileBytes;
import dev.tailwatch.intake.file.format.Formats;
import dev.tailwatch.wire.disk.Scratch;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A file of claims in any supported format. Every method throws {@link RefusedFileException} if the file cannot be read
 * without guessing. A sink may throw {@link InvalidClaimException} to reject a row.
 */
public final class ClaimFile implements AutoCloseable {
    private static final int MOST_QUESTIONS = 8;

    private final String name;
    private final Path path;
    private final ReadOptions options;
    private final LocalDate today;
    private final TableReader reader;
    private final @Nullable Path copy;

    private ClaimFile(String name, Path path, boolean isCopy, ReadOptions options, LocalDate today) {
        this.name = name;
        this.path = path;
        this.options = options;
        this.today = today;
        copy = isCopy ? path : null;
        try {
            reader = reader(options);
        } catch (IOException | UncheckedIOException | RefusedFileException e) {
            throw withFurtherQuestions(e);
        }
    }

    private TableReader reader(ReadOptions chosen) throws IOException {
        return new TableReader(Formats.open(new FileBytes(path, chosen), chosen), chosen, today);
    }

    /** Tries each refusal's own suggestion, so that the user hears every question at once, and advice that works. */
    private RefusedFileException withFurtherQuestions(Exception failure) {
        RefusedFileException refusal = explained(failure);
        List<String> causes = new ArrayList<>(List.of(refusal.in(name)));
        List<Choice> choices = new ArrayList<>();
        while (!choices.containsAll(refusal.suggestion()) && causes.size() <= MOST_QUESTIONS) {
            refusal.suggestion().forEach(choice -> choice.addTo(choices));
            try {
                reader(options.with(choices)).read(name, (update, valuedAt) -> {});
                return new RefusedFileException(causes, choices);
            } catch (IOException | UncheckedIOException | RefusedFileException e) {
                refusal = explained(e);
                causes.add(refusal.in("Also"));
            }
        }
        return new RefusedFileException(causes, List.of());
    }

    /** Checks a whole file, then reads it: the sink hears nothing of a file that is refused. */
    public static ReadReport read(Path path, ReadOptions options, LocalDate today, Consumer<ClaimUpdate> sink) {
        try (ClaimFile file = open(path, options, today)) {
            file.check();
            return file.read(sink);
        }
    }

    /** Checks a whole stream, then reads it: the sink hears nothing of one that is refused. */
    public static ReadReport read(
            InputStream in, String name, ReadOptions options, LocalDate today, Consumer<ClaimUpdate> sink) {
        try (ClaimFile file = open(in, name, options, today)) {
            file.check();
            return file.read(sink);
        }
    }

    /** Finds the format, the header and the columns. */
    public static ClaimFile open(Path path, ReadOptions options, LocalDate today) {
        String name = path.toString();
        try {
            if (Files.isDirectory(path)) {
                throw new RefusedFileException(name + ": This is a folder. Name the files in it.");
            }
            if (Files.isRegularFile(path)) {
                return new ClaimFile(name, path, false, options, today);
            }
            try (InputStream pipe = Files.newInputStream(path)) {
                return copied(pipe, name, options, today);
            }
        } catch (IOException e) {
            throw new RefusedFileException(explained(e).in(name));
        }
    }

    /** Copies the stream to a temporary file, since the last row may decide what the first one means. */
    public static ClaimFile open(InputStream in, String name, ReadOptions options, LocalDate today) {
        try {
            return copied(in, name, options, today);
        } catch (IOException e) {
            throw new RefusedFileException(explained(e).in(name));
        }
    }

    private static ClaimFile copied(InputStream in, String name, ReadOptions options, LocalDate today)
            throws IOException {
        Path copy = Files.createTempFile(Scratch.folder(), "file-", ".claims");
        try {
            try (OutputStream out = Files.newOutputStream(copy)) {
                in.transferTo(out);
            }
            return new ClaimFile(name, copy, true, options, today);
        } catch (IOException | RuntimeException e) {
            Files.delete(copy);
            throw e;
        }
    }

    public String name() {
        return name;
    }

    /** Goes through the file for nothing but its refusals. After this, {@link #read(Consumer)} has none. */
    public void check() {
        read(update -> {});
    }

    /** Once it has been checked: two of its rows may speak of one claim. */
    public boolean mayRepeatIds() {
        return reader.mayRepeatIds();
    }

    /** False if its ids are derived from its content. */
    public boolean hasIds() {
        return reader.hasIds();
    }

    /** Once it has been checked: the claims of its rejected rows. */
    public RejectedIds rejectedIds() {
        return reader.rejectedIds;
    }

    /** Gives the sink every claim in order. Without a {@link #check}, the file may be refused after some of them. */
    public ReadReport read(Consumer<ClaimUpdate> sink) {
        return readValued((update, valuedAt) -> sink.accept(update));
    }

    /** As {@link #read(Consumer)}, with each row's valuation date if it has one. */
    public ReadReport readValued(BiConsumer<ClaimUpdate, @Nullable LocalDate> sink) {
        try {
            return reader.read(name, sink);
        } catch (IOException | UncheckedIOException | RefusedFileException e) {
            throw withFurtherQuestions(e);
        }
    }

    private static RefusedFileException explained(Exception failure) {
        if (failure instanceof RefusedFileException refusal) {
            return refusal;
        }
        if (failure instanceof UncheckedIOException unchecked) {
            return explained(Objects.requireNonNull(unchecked.getCause()));
        }
        String cause;
        if (failure instanceof NoSuchFileException) {
            cause = "There is no such file. Check the path.";
        } else if (failure instanceof AccessDeniedException) {
            cause = "The file may not be read. Check its permissions.";
        } else if (failure instanceof CharConversionException) {
            cause = "The text cannot be decoded: " + failure.getMessage()
                    + ". Save it as UTF-8, or name its code page, as in --encoding windows-1251.";
        } else {
            String detail = failure.getMessage() == null ? "it ends too soon" : failure.getMessage();
            cause = "The file cannot be read (" + detail + "). Check that it is whole, or export it again.";
        }
        return new RefusedFileException(cause);
    }

    @Override
    public void close() {
        try {
            if (copy != null) {
                Files.deleteIfExists(copy);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
