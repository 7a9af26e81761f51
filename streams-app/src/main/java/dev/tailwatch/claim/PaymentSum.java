package dev.tailwatch.claim;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What some payments of one claim add up to. Its size does not grow with their number, and two sums add up to exactly
 * the sum of all their payments. Amounts are decimals, as they were written, so that a reversal leaves nothing.
 *
 * @param components only the first names in alphabetical order, as many as a claim may have. A name that is among the
 *     first of all payments is among the first of any part of them, so its sum is whole.
 * @param deciding the few payments from which the claim takes its other fields
 * @param withdrawn one of the payments withdraws the whole claim
 */
public record PaymentSum(
        BigDecimal amount, Map<String, BigDecimal> components, List<ClaimUpdate> deciding, boolean withdrawn) {

    public static final PaymentSum NONE = new PaymentSum(BigDecimal.ZERO, Map.of(), List.of(), false);

    /** By version, then by transaction id. A shorter id comes first, so that 9 precedes 10. */
    private static final Comparator<ClaimUpdate> LATEST_LAST = Comparator.<ClaimUpdate>comparingLong(
                    payment -> Objects.requireNonNullElse(payment.version(), Long.MIN_VALUE))
            .thenComparingInt(payment -> payment.transaction().length())
            .thenComparing(ClaimUpdate::transaction);

    private static final Field<String> PORTFOLIO = Field.latest(Claim::portfolio);
    private static final Field<LossDate> OCCURRED =
            new Field<>(Claim::occurred, Comparator.comparingInt(LossDate::day));
    private static final Field<LocalDate> REPORTED =
            new Field<>(paid -> paid.details().reportedAt(), Comparator.<LocalDate>naturalOrder());
    private static final Field<String> FIRST_CURRENCY =
            new Field<>(paid -> paid.details().currency(), Comparator.<String>naturalOrder());
    private static final Field<String> LAST_CURRENCY =
            new Field<>(paid -> paid.details().currency(), Comparator.<String>reverseOrder());
    private static final Field<String> EVENT =
            Field.latest(paid -> paid.details().eventId());
    private static final Field<Double> LIMIT =
            Field.latest(paid -> paid.details().limit());
    private static final Field<Double> BOUND =
            Field.latest(paid -> paid.details().truncationBound());
    private static final Field<Double> DEDUCTIBLE =
            Field.latest(paid -> paid.details().deductible());
    private static final List<Field<?>> FIELDS =
            List.of(PORTFOLIO, OCCURRED, REPORTED, FIRST_CURRENCY, LAST_CURRENCY, EVENT, LIMIT, BOUND, DEDUCTIBLE);

    /** A field that the claim takes from one payment: that whose value comes first, and of several the latest. */
    private record Field<T>(Function<Claim, @Nullable T> value, Comparator<T> order) {
        static <T> Field<T> latest(Function<Claim, @Nullable T> value) {
            return new Field<>(value, (unused, unusedToo) -> 0);
        }

        /** The place of that payment, or -1 if none gives the field. */
        int source(List<ClaimUpdate> payments) {
            int source = -1;
            T best = null;
            for (int i = 0; i < payments.size(); i++) {
                T own = value.apply(requireNonNull(payments.get(i).claim()));
                int place = own == null ? 1 : best == null ? -1 : order.compare(own, best);
                if (place < 0 || (place == 0 && LATEST_LAST.compare(payments.get(i), payments.get(source)) >= 0)) {
                    source = i;
                    best = own;
                }
            }
            return source;
        }

        @Nullable
        T among(List<ClaimUpdate> payments) {
            int source = source(payments);
            return source < 0
                    ? null
                    : value.apply(requireNonNull(payments.get(source).claim()));
        }
    }

    /** Takes the winning version of each payment. */
    public static PaymentSum of(Collection<ClaimUpdate> payments) {
        BigDecimal amount = BigDecimal.ZERO;
        TreeMap<String, BigDecimal> components = new TreeMap<>();
        List<ClaimUpdate> standing = new ArrayList<>(payments.size());
        boolean withdrawn = false;
        for (ClaimUpdate payment : payments) {
            Claim paid = payment.claim();
            if (paid == null) {
                withdrawn |= !payment.isLapse() && payment.transaction().equals(ClaimUpdate.WHOLE_CLAIM);
            } else {
                standing.add(payment);
                amount = amount.add(BigDecimal.valueOf(paid.amount()));
                paid.details().components().forEach((name, part) -> add(components, name, BigDecimal.valueOf(part)));
            }
        }
        return new PaymentSum(amount, components, decidingAmong(standing), withdrawn);
    }

    /** The two must have no payment in common. */
    public PaymentSum plus(PaymentSum other) {
        TreeMap<String, BigDecimal> parts = new TreeMap<>(components);
        other.components.forEach((name, part) -> add(parts, name, part));
        List<ClaimUpdate> both = new ArrayList<>(deciding);
        both.addAll(other.deciding);
        return new PaymentSum(amount.add(other.amount), parts, decidingAmong(both), withdrawn || other.withdrawn);
    }

    private static void add(TreeMap<String, BigDecimal> components, String name, BigDecimal part) {
        components.merge(name, part, BigDecimal::add);
        if (components.size() > ClaimLimits.MAX_COMPONENTS) {
            components.pollLastEntry();
        }
    }

    private static List<ClaimUpdate> decidingAmong(List<ClaimUpdate> standing) {
        return standing.size() < 2
                ? standing
                : FIELDS.stream()
                        .mapToInt(field -> field.source(standing))
                        .filter(source -> source >= 0)
                        .sorted()
                        .distinct()
                        .mapToObj(standing::get)
                        .toList();
    }

    /**
     * The claim has the earliest loss and report dates, and its other fields from the latest payment that gives them.
     *
     * @return null if no payment stands, or the whole claim is withdrawn
     */
    public @Nullable Claim claim() {
        if (withdrawn || deciding.isEmpty()) {
            return null;
        }
        Map<String, Double> parts = new TreeMap<>();
        components.forEach((name, part) -> parts.put(name, withinLimits(part)));
        String currency = FIRST_CURRENCY.among(deciding);
        ClaimDetails details = new ClaimDetails(
                REPORTED.among(deciding),
                // Payments from before and after a change of base add up to no currency, which is XXX in ISO 4217.
                Objects.equals(currency, LAST_CURRENCY.among(deciding)) ? currency : "XXX",
                EVENT.among(deciding),
                LIMIT.among(deciding),
                BOUND.among(deciding),
                parts,
                DEDUCTIBLE.among(deciding));
        return new Claim(
                deciding.get(0).id(),
                requireNonNull(PORTFOLIO.among(deciding)),
                requireNonNull(OCCURRED.among(deciding)),
                withinLimits(amount),
                details);
    }

    /** Valid payments can add up to an invalid amount, and it is too late to reject one. */
    private static double withinLimits(BigDecimal sum) {
        double amount = Math.max(-ClaimLimits.MAX_AMOUNT, Math.min(sum.doubleValue(), ClaimLimits.MAX_AMOUNT));
        return Math.abs(amount) < ClaimLimits.MIN_AMOUNT ? 0 : amount;
    }
}
