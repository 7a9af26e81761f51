package dev.tailwatch.simulate;

import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimUpdate;
import java.time.LocalDate;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * Claims in order of loss date, spread evenly over portfolios, among revisions, repeats and withdrawals of earlier ones.
 * A revision draws a fresh amount, so the final claims follow the same law.
 *
 * @param revisions further events about earlier claims, as a share of the claims
 */
public record SimulatedFeed(
        long claims, int portfolios, LocalDate from, LocalDate to, Lomax law, double revisions, long seed) {
    private static final double WITHDRAWN = 0.1;
    private static final double REPEATED = 0.1;

    public void forEach(Consumer<ClaimUpdate> sink) {
        SplittableRandom random = new SplittableRandom(seed);
        for (long number = 0; number < claims; number++) {
            sink.accept(original(number));
            if (random.nextDouble() < revisions) {
                sink.accept(followUp(random.nextLong(number + 1), number + 2, random));
            }
        }
    }

    /** The same events at so many a second, or as fast as possible for 0. */
    public void forEach(double rate, Consumer<ClaimUpdate> sink) {
        long start = System.nanoTime();
        AtomicLong sent = new AtomicLong();
        forEach(update -> {
            long early = rate > 0 ? start + (long) (sent.getAndIncrement() * 1e9 / rate) - System.nanoTime() : 0;
            if (early > 1_000_000) {
                LockSupport.parkNanos(early);
            }
            sink.accept(update);
        });
    }

    private ClaimUpdate followUp(long number, long version, SplittableRandom random) {
        double kind = random.nextDouble();
        if (kind < REPEATED) {
            return original(number);
        }
        Claim claim = claim(number, law.draw(random));
        return kind < REPEATED + WITHDRAWN
                ? ClaimUpdate.withdrawal(claim.id(), version)
                : ClaimUpdate.of(claim, version);
    }

    private ClaimUpdate original(long number) {
        return ClaimUpdate.of(claim(number, law.draw(stream(number, 1))), 1L);
    }

    private Claim claim(long number, double amount) {
        SplittableRandom random = stream(number, 2);
        long days = to.toEpochDay() - from.toEpochDay() + 1;
        LocalDate occurred = from.plusDays((long) ((number + random.nextDouble()) / claims * days));
        return Claim.of("S" + seed + "-" + number, portfolioName(random.nextInt(portfolios)), occurred, amount);
    }

    /** A claim's own random numbers, so that it can be made again without being remembered. */
    private SplittableRandom stream(long number, int purpose) {
        return new SplittableRandom(
                new SplittableRandom(seed * 4 + purpose).nextLong() ^ (number * 0xd1342543de82ef95L));
    }

    public static String portfolioName(int index) {
        return "book-" + (index + 1);
    }
}
