package dev.tailwatch;

import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimDetails;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.LossDate;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;

/** The real claims, read in place. Tests that need them skip where they are absent, except in CI. */
public final class SharedData {
    private SharedData() {}

    public static Path file(String name) {
        Path path = Path.of(System.getProperty("tailwatch.shared", "../../shared"), "data", name);
        Prerequisite.require(Files.exists(path), "No real data at " + path);
        return path;
    }

    /** The first four columns of a clean claims file, read without the product's own reader. */
    public static List<Claim> claims(String name) {
        try (Stream<String> lines = Files.lines(file(name))) {
            return lines.skip(1)
                    .map(line -> line.split(",", -1))
                    .map(cells -> new Claim(
                            ClaimId.of(cells[0]),
                            cells[1],
                            cells[2].length() == 4
                                    ? LossDate.ofYear(Integer.parseInt(cells[2]))
                                    : LossDate.of(LocalDate.parse(cells[2])),
                            Double.parseDouble(cells[3]),
                            ClaimDetails.NONE))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
