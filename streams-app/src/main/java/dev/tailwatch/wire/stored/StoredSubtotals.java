package dev.tailwatch.wire.stored;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.PaymentAccount.Subtotal;
import dev.tailwatch.claim.PaymentSum;
import dev.tailwatch.schema.stored.StoredPayment;
import dev.tailwatch.schema.stored.StoredSubtotal;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The subtotals of a claim's payments to and from their bytes. The claim's identity is in the key beside them. */
public final class StoredSubtotals {
    private static final StoredFormat<StoredSubtotal> FORMAT =
            new StoredFormat<>(StoredSubtotal::new, StoredSubtotal::customEncode, StoredSubtotal::customDecode);

    private StoredSubtotals() {}

    public static byte[] write(Subtotal subtotal) {
        PaymentSum sum = subtotal.sum();
        Map<String, String> components = new TreeMap<>();
        sum.components().forEach((name, part) -> components.put(name, part.toString()));
        List<StoredPayment> deciding = sum.deciding().stream()
                .map(payment -> new StoredPayment(
                        payment.transaction(), payment.version(), StoredClaims.store(requireNonNull(payment.claim()))))
                .toList();
        return FORMAT.write(new StoredSubtotal(
                subtotal.page(),
                subtotal.transactions(),
                sum.amount().toString(),
                components,
                deciding,
                sum.withdrawn()));
    }

    public static Subtotal read(ClaimId id, byte[] bytes) {
        StoredSubtotal stored = FORMAT.read(bytes);
        Map<String, BigDecimal> components = new TreeMap<>();
        stored.getComponents().forEach((name, part) -> components.put(name, new BigDecimal(part)));
        List<ClaimUpdate> deciding = stored.getDeciding().stream()
                .map(payment -> new ClaimUpdate(
                        id,
                        payment.getVersion(),
                        StoredClaims.claim(id, payment.getPaid()),
                        payment.getTransactionId()))
                .toList();
        return new Subtotal(
                stored.getPage(),
                List.copyOf(stored.getTransactions()),
                new PaymentSum(new BigDecimal(stored.getAmount()), components, deciding, stored.getWithdrawn()));
    }
}
